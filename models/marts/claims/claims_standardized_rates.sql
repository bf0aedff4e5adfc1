select * exclude (breakdown, subgroup)  -- noqa: AM04
from {{ ref('int_standardized_rates') }}
where breakdown = 'all'
order by jurisdiction, condition, measure, case_status, year, sex, age_from
