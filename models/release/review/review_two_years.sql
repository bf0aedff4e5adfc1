{{ config(materialized='view') }}
{% set series = epimart.key_columns(apart_from=['year', 'age_to', 'measure', 'case_status']) %}

-- Where nobody comes, goes or ages in, cases less their deaths plus next year's new cases are next year's cases.
with terms as (
    select
        ranges.* exclude (year),
        ranges.year as own_year,
        ranges.year - term.years_later as year,
        term.sign
    from {{ ref('review_ranges') }} as ranges
    inner join (
        values ('prevalence', 0, 1), ('mortality', 0, -1), ('incidence', 1, 1), ('prevalence', 1, -1)
    ) as term (measure, years_later, sign) on ranges.measure = term.measure
    where ranges.age_to is null and ranges.case_status <> 'non_case'
),

-- How far the four terms together could be above and below 0, for all that the release says.
sums as (
    select
        *,
        sum(sign * events) over pair = 0 as is_balanced,
        sum(if(sign > 0, events_high - events, events - events_low)) over pair as above,
        sum(if(sign > 0, events - events_low, events_high - events)) over pair as below
    from terms
    window pair as (partition by {{ series }}, year)
    qualify count(*) over pair = 4
),

judged as (
    select
        *,
        least(events_high - events, if(sign > 0, below, above) - (events - events_low)) as can_rise,
        least(events - events_low, if(sign > 0, above, below) - (events_high - events)) as can_fall,
        is_balanced and can_rise = 0 and can_fall = 0 as is_pinned,
        bool_and(is_balanced) over (partition by jurisdiction, condition, age_from) as is_closed
    from sums
),

counts as (
    select
        bool_or(is_pinned) as is_pinned,
        bool_or(is_pinned and is_closed) as is_pinned_in_closed_cohort
    from judged
    where is_small
    group by {{ series }}, own_year, measure
)

select
    count(*) as small_counts,
    count(*) filter (where is_pinned) as pinned,
    count(*) filter (where is_pinned_in_closed_cohort) as pinned_in_closed_cohort
from counts
