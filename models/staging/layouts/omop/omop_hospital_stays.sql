{{ config(enabled=epimart.is_layout('omop')) }}

{% set fields = 30 %}

-- A stay is one row, unless it has more codes than fit, several first diagnoses or procedures of several systems.
-- The rest go in further rows, which are merged again by person and admission date.
with distinct_diagnoses as (
    select
        person_id,
        visit_occurrence_id,
        code,
        min(code_system) as code_system,
        bool_or(is_first) as is_first
    from {{ ref('omop_diagnoses') }}
    where is_in_stay
    group by person_id, visit_occurrence_id, code
),

placed_diagnoses as (
    select
        *,
        -- Further rows for first diagnoses are of use only to a definition that asks for them.
        is_first and (
            exists (
                select 1 from {{ ref('stg_case_definitions') }} as definitions
                where definitions.is_selected and definitions.stay_fields = 'first'
            )
            or row_number() over (partition by person_id, visit_occurrence_id order by is_first desc, code asc) = 1
        ) as leads,
        case when min(code_system) over stay = max(code_system) over stay then min(code_system) over stay end
            as stay_system
    from distinct_diagnoses
    window stay as (partition by person_id, visit_occurrence_id)
),

codes as (
    select
        person_id,
        visit_occurrence_id,
        if(leads, 'first', 'further') as kind,
        code,
        stay_system as code_system,
        (row_number() over (partition by person_id, visit_occurrence_id, leads order by code) - 1)
        // if(leads, 1, {{ fields }}) as batch
    from placed_diagnoses
    union all
    select
        person_id,
        stay_id as visit_occurrence_id,
        'procedure' as kind,
        code,
        procedure_system as code_system,
        (dense_rank() over (partition by person_id, stay_id, procedure_system order by code) - 1)
        // {{ fields }} as batch
    from {{ ref('omop_procedures') }}
    where stay_id is not null and procedure_system is not null
),

numbered as (
    select
        *,
        dense_rank() over (partition by person_id, visit_occurrence_id, kind order by code_system, batch) as part
    from codes
),

parts as (
    select
        person_id,
        visit_occurrence_id,
        min(code) filter (where kind = 'first') as diagnosis_1,
        list_sort(list(code) filter (where kind = 'further')) as diagnoses,
        list_sort(list(distinct code) filter (where kind = 'procedure')) as procedures,
        min(code_system) filter (where kind <> 'procedure') as code_system,
        min(code_system) filter (where kind = 'procedure') as procedure_system
    from numbered
    group by person_id, visit_occurrence_id, part
)

select
    'main' as jurisdiction,
    stays.person_id,
    stays.start_date as admission_date,
    stays.end_date as discharge_date,
    parts.diagnosis_1,
    {% for number in range(1, fields + 1) %}
        parts.diagnoses[{{ number }}] as diagnosis_{{ number + 1 }},
        parts.procedures[{{ number }}] as procedure_{{ number }},
    {% endfor %}
    parts.code_system,
    parts.procedure_system,
    stays._problem,
    stays._file
from {{ ref('omop_visits') }} as stays
left join parts on stays.person_id = parts.person_id and stays.visit_occurrence_id = parts.visit_occurrence_id
where stays.is_stay
