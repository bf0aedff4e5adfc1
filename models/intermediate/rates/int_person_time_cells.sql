{% set key = epimart.key_columns(apart_from=['jurisdiction', 'sex']) %}

with cells as (
    select
        {{ epimart.key_columns('counts', apart_from=['age_from', 'age_to', 'measure', 'case_status']) }},
        bands.age_from,
        bands.age_to,
        bands.age_group,
        bands.is_pooled_age,
        {{ epimart.rate_of_count() }},
        measures.per,
        counts.covered_events,
        counts.covered_days
    from {{ ref('claims_counts') }} as counts
    inner join {{ ref('int_measures') }} as measures on counts.measure = measures.measure
    inner join {{ ref('int_age_bands') }} as bands
        on counts.condition = bands.condition and counts.age_from between bands.age_from and coalesce(bands.age_to, 999)
    where not counts.is_run_in and counts.covered_days is not null
)

select
    coalesce(jurisdiction, 'all') as jurisdiction,
    coalesce(sex, 'all') as sex,
    {{ key }},
    age_group,
    is_pooled_age,
    per,
    cast(sum(covered_events) as bigint) as events,
    sum(covered_days) / 365.25 as person_years,
    cast(count(distinct jurisdiction) as integer) as jurisdiction_count
from cells
group by {{ key }}, age_group, is_pooled_age, per, cube(jurisdiction, sex)
