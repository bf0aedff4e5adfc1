-- No more people can be new cases, die or be hospitalized than there are. A census's deaths need not fit its people.
with counts as (
    select
        *,
        max(value) filter (where measure = 'population') over (
            partition by jurisdiction, condition, year, sex, age_from, case_status
        ) as people,
        bool_or(uses_census) over (partition by jurisdiction) as has_census
    from {{ ref('claims_counts') }}
)

select
    jurisdiction,
    condition,
    year,
    sex,
    age_from,
    measure
from counts
where
    value < 0
    or (
        value > people
        and (measure in ('incident_cases', 'deaths') or measure like 'hospitalized%')
        and (case_status = 'case' or not has_census)
    )
