select * exclude (breakdown, subgroup)
from {{ ref('int_standardized_rates') }}
where breakdown = 'all'
order by jurisdiction, condition, measure, case_status, year, sex, age_from
