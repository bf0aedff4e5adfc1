{{ config(
    enabled=epimart.is_layout('omop'),
    materialized='table',
    post_hook="{{ epimart.report_messages() }}"
) }}

with stays_with_procedures as (
    select count(procedure_system) > 0 as has_system
    from {{ ref('omop_procedures') }}
    where stay_id is not null
    group by person_id, stay_id
),

worded_diagnoses as (
    select
        format(
            'condition_occurrence: the {} rows of type {} hold words and no ICD code, so they are read as '
            || 'diagnosis_text. If they are billed diagnoses, rates will be low: put their codes in '
            || 'condition_source_value.',
            row_count, coalesce(cast(type_concept as text), '(empty)')
        ) as message
    from {{ ref('omop_worded_types') }}
),

long_visits as (
    select
        format(
            'visit_occurrence: the {} visits of concept {} last {:.1f} days on average, but do not count as stays. '
            || 'If they are, list the concept in omop_stay_concepts, with {}.',
            count(*), visits.concept, avg(visits.end_date - visits.start_date),
            array_to_string(settings.omop_stay_concepts, ', ')
        ) as message
    from {{ ref('omop_visits') }} as visits
    cross join {{ ref('omop_settings') }} as settings
    where not visits.is_stay and visits.concept is not null
    group by visits.concept, settings.omop_stay_concepts
    having avg(visits.end_date - visits.start_date) >= 2
),

procedures_in_no_system as (
    select
        format(
            'procedure_occurrence: of the {} stays with procedures, {} have none in ICD-9-CM, ICD-10-PCS or CCI, so '
            || 'rates that rest on procedures may be low. Put such codes in procedure_source_value.',
            count(*), count(*) filter (where not has_system)
        ) as message
    from stays_with_procedures
    having count(*) filter (where not has_system) > count(*) / 2
),

rows_not_used_as_given as (
    select
        format('{}: {} {} ({}).', input_table, row_count, action, check_name) as message
    from {{ ref('omop_quality') }}
    where action in ('set aside', 'kept')
)

{{ epimart.finding('worded_diagnoses', 'warning') }}
union all
{{ epimart.finding('long_visits', 'warning') }}
union all
{{ epimart.finding('procedures_in_no_system', 'warning') }}
union all
{{ epimart.finding('rows_not_used_as_given', 'info') }}
