{{ config(enabled=var('input_layout', 'epimart') == 'omop') }}

with conditions as (
    select
        conditions.*,
        worded.row_count is not null as is_worded
    from {{ ref('omop_conditions') }} as conditions
    left join {{ ref('omop_worded_types') }} as worded
        on conditions.condition_type_concept_id is not distinct from worded.condition_type_concept_id
),

stays as (
    select distinct
        visits.person_id,
        visits.visit_occurrence_id
    from {{ epimart.layout_table('omop', 'visit_occurrence') }} as visits
    cross join {{ ref('omop_settings') }} as settings
    where list_contains(settings.omop_stay_concepts, visits.visit_concept_id)
)

select
    conditions.person_id,
    conditions.visit_occurrence_id,
    conditions.condition_start_date,
    case when conditions.is_icd then conditions.code end as code,
    case when conditions.is_worded then conditions.condition_source_value end as diagnosis_text,
    -- E and V begin codes of both systems, so those are left to the visit's other codes.
    case
        when not conditions.is_icd then null
        when regexp_matches(conditions.code, '^\d') then 'icd9'
        when regexp_matches(conditions.code, '^[^EV]') then 'icd10'
    end as code_system,
    coalesce(conditions.condition_status_concept_id = '32902', false) as is_primary,
    stays.person_id is not null and conditions.is_icd as is_in_stay,
    case
        when conditions._problem is not null then conditions._problem
        when not conditions.is_icd and not conditions.is_worded then 'source value is not an ICD code'
    end as _problem,
    conditions._file
from conditions
left join stays
    on conditions.person_id = stays.person_id and conditions.visit_occurrence_id = stays.visit_occurrence_id
