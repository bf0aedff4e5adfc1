-- How many times as often do adults with each condition die, see a doctor or go to hospital, at the same ages?
select
    condition,
    year,
    measure,
    round(estimate, 1) as rate_ratio,
    round(ci_lower, 1) as ci_lower,
    round(ci_upper, 1) as ci_upper,
    note
from {{ ref('claims_rate_ratios') }}
where jurisdiction = 'all' and sex = 'all' and is_standardized and age_from >= 20
qualify year = max(year) over (partition by condition)
order by condition asc, estimate desc
