{{ config(enabled=var('input_layout', 'epimart') == 'omop') }}

{% set fields = 60 %}

with stays as (
    select visits.*
    from {{ epimart.layout_table('omop', 'visit_occurrence') }} as visits
    cross join {{ ref('omop_settings') }} as settings
    where list_contains(settings.omop_stay_concepts, visits.visit_concept_id)
),

diagnoses as (
    select
        person_id,
        visit_occurrence_id,
        list_sort(list(distinct code)) as codes,
        min(code) filter (where is_primary) as primary_code,
        case when min(code_system) = max(code_system) then min(code_system) end as code_system
    from {{ ref('omop_diagnoses') }}
    where is_in_stay and _problem is null
    group by person_id, visit_occurrence_id
),

procedures as (
    select * from {{ ref('omop_procedures') }}
),

coded_stays as (
    select
        stays.*,
        list_filter(
            [diagnoses.primary_code] || list_filter(diagnoses.codes, lambda c: c is distinct from diagnoses.primary_code),
            lambda c: c is not null
        ) as diagnosis_codes,
        diagnoses.code_system,
        procedures.codes as procedure_codes,
        procedures.procedure_system
    from stays
    left join diagnoses using (person_id, visit_occurrence_id)
    left join procedures using (person_id, visit_occurrence_id)
)

select
    'main' as jurisdiction,
    person_id,
    visit_start_date as admission_date,
    visit_end_date as discharge_date,
    {% for kind in ['diagnosis', 'procedure'] %}
        {% for number in range(1, fields + 1) %}
            {{ kind }}_codes[{{ number }}] as {{ kind }}_{{ number }},
        {% endfor %}
    {% endfor %}
    code_system,
    procedure_system,
    case
        when greatest(len(diagnosis_codes), len(procedure_codes)) > {{ fields }} then 'more than {{ fields }} codes'
        else _problem
    end as _problem,
    _file
from coded_stays
