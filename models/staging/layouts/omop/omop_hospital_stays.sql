{{ config(enabled=var('input_layout', 'epimart') == 'omop') }}

{% set fields = 60 %}

with stays as (
    select visits.*
    from {{ epimart.layout_table('omop', 'visit_occurrence') }} as visits
    cross join {{ ref('omop_settings') }} as settings
    where list_contains(settings.omop_stay_concepts, visits.visit_concept_id)
),

distinct_diagnoses as (
    select
        person_id,
        visit_occurrence_id,
        code,
        code_system,
        bool_or(is_primary) as is_primary
    from {{ ref('omop_diagnoses') }}
    where is_in_stay and _problem is null
    group by person_id, visit_occurrence_id, code, code_system
),

diagnoses as (
    select
        person_id,
        visit_occurrence_id,
        list(code order by is_primary desc, code asc) as codes,
        case when min(code_system) = max(code_system) then min(code_system) end as code_system
    from distinct_diagnoses
    group by person_id, visit_occurrence_id
),

procedures as (
    select * from {{ ref('omop_procedures') }}
),

coded_stays as (
    select
        stays.*,
        diagnoses.codes as diagnosis_codes,
        diagnoses.code_system,
        procedures.codes as procedure_codes,
        procedures.procedure_system
    from stays
    left join diagnoses
        on stays.person_id = diagnoses.person_id and stays.visit_occurrence_id = diagnoses.visit_occurrence_id
    left join procedures
        on stays.person_id = procedures.person_id and stays.visit_occurrence_id = procedures.visit_occurrence_id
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
