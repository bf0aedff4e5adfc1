{{ config(materialized='view') }}

-- Life tables and forecasts take a case to stay one until death.
select * exclude (is_lapsing) from {{ ref('int_followed_counts') }}
where not is_lapsing
