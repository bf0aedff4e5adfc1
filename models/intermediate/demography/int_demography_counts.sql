{{ config(materialized='view') }}

-- Life tables and forecasts take a case to stay one until death.
select jurisdiction, condition, year, sex, age_from, case_status, measure, value, minimum_age
from {{ ref('int_followed_counts') }}
where not is_lapsing
