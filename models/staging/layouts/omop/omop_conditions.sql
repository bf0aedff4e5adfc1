{{ config(enabled=var('input_layout', 'epimart') == 'omop') }}

select
    conditions.person_id,
    conditions.visit_occurrence_id,
    conditions.condition_start_date,
    conditions.condition_source_value,
    conditions.condition_type_concept_id,
    conditions.condition_status_concept_id,
    conditions._problem,
    conditions._file,
    upper(replace(conditions.condition_source_value, '.', '')) as code,
    -- A local code such as 250123 would otherwise pass for a kind of 250.
    coalesce(regexp_full_match(code, '\d{3,5}|[A-Z]\d[0-9A-Z]{1,5}'), false) as is_icd
from {{ epimart.layout_table('omop', 'condition_occurrence') }} as conditions
cross join {{ ref('omop_settings') }} as settings
where
    settings.omop_condition_types is null
    or list_contains(settings.omop_condition_types, conditions.condition_type_concept_id)
