select * exclude (breakdown, subgroup)  -- noqa: AM04
from {{ ref('int_rates') }}
where breakdown = 'all'
order by jurisdiction, condition, measure, case_status, year, sex, is_pooled_age, age_from, age_to
