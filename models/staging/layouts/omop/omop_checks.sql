{{ config(
    enabled=var('input_layout', 'epimart') == 'omop',
    materialized='table',
    post_hook="{{ epimart.report_messages() }}"
) }}

select
    'warning' as severity,
    format(
        'condition_occurrence: the {} rows of type {} hold words and no ICD code, so they are read as diagnosis_text. '
        || 'If they are billed diagnoses, rates will be low: put their codes in condition_source_value.',
        row_count, coalesce(condition_type_concept_id, '(empty)')
    ) as message
from {{ ref('omop_worded_types') }}
union all
select
    'warning' as severity,
    format(
        'visit_occurrence: the {} visits of concept {} last {:.1f} days on average, but do not count as stays. '
        || 'If they are, list the concept in omop_stay_concepts, with {}.',
        count(*), visits.visit_concept_id, avg(visits.visit_end_date - visits.visit_start_date),
        array_to_string(settings.omop_stay_concepts, ', ')
    ) as message
from {{ epimart.layout_table('omop', 'visit_occurrence') }} as visits
cross join {{ ref('omop_settings') }} as settings
where not list_contains(settings.omop_stay_concepts, visits.visit_concept_id)
group by visits.visit_concept_id, settings.omop_stay_concepts
having avg(visits.visit_end_date - visits.visit_start_date) >= 2
