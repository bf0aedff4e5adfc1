{{ config(enabled=var('input_layout', 'epimart') == 'omop') }}

with conditions as (
    select
        conditions.*,
        upper(replace(conditions.condition_source_value, '.', '')) as code
    from {{ epimart.layout_table('omop', 'condition_occurrence') }} as conditions
    cross join {{ ref('omop_settings') }} as settings
    where
        settings.omop_condition_types is null
        or list_contains(settings.omop_condition_types, conditions.condition_type_concept_id)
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
    conditions.code,
    -- E and V begin codes of both systems, so those are left to the visit's other codes.
    case
        when regexp_matches(conditions.code, '^\d') then 'icd9'
        when regexp_matches(conditions.code, '^[^EV]') then 'icd10'
    end as code_system,
    coalesce(conditions.condition_status_concept_id = '32902', false) as is_primary,
    stays.person_id is not null as is_in_stay,
    case
        when conditions._problem is not null then conditions._problem
        -- A local code such as 250123 would otherwise pass for a kind of 250.
        when not coalesce(regexp_full_match(conditions.code, '\d{3,5}|[A-Z]\d[0-9A-Z]{1,5}'), false)
            then 'source value is not an ICD code'
    end as _problem,
    conditions._file
from conditions
left join stays
    on conditions.person_id = stays.person_id and conditions.visit_occurrence_id = stays.visit_occurrence_id
