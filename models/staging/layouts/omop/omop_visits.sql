{{ config(enabled=epimart.is_layout('omop')) }}

-- One row per visit, however often it is repeated.
with visits as (
    select
        person_id,
        visit_occurrence_id,
        coalesce(cast({{ epimart.omop_concept('visit_concept_id') }} as text), visit_concept_id) as concept,
        coalesce(visit_start_date, visit_start_datetime) as start_date,
        coalesce(visit_end_date, visit_end_datetime) as end_date,
        {{ epimart.omop_problem('start_date', 'visit_start_date') }} as problem,
        _file
    from {{ epimart.layout_table('omop', 'visit_occurrence') }}
)

select
    visits.person_id,
    visits.visit_occurrence_id,
    visits.start_date,
    max(visits.end_date) as end_date,
    min(visits.concept) as concept,
    bool_or(coalesce(list_contains(settings.omop_stay_concepts, visits.concept), false)) as is_stay,
    count(*) as row_count,
    visits.problem as _problem,
    min(visits._file) as _file
from visits
cross join {{ ref('omop_settings') }} as settings
group by visits.person_id, visits.visit_occurrence_id, visits.start_date, visits.problem
