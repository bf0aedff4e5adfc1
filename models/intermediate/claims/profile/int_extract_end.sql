{{ config(materialized='view') }}

-- The collection period cannot serve here, since it is found from the records of those who are not set aside.
with years as (
    select
        year(month) as year,
        max(month) as last_month,
        sum(records) as records,
        max(sum(records)) over () as most_records
    from {{ ref('int_record_months') }}
    where input_table <> 'drug_claims' and not {{ epimart.is_placeholder('month') }}
    group by year(month)
),

found as (select last_day(max(last_month)) as last_day from years where records >= most_records / 10),

chosen as (
    select make_date(last_year + 1, year_start_month, 1) - 1 as last_day from {{ ref('claims_settings') }}
)

select
    coalesce(chosen.last_day, found.last_day) as last_counted_day,
    greatest(chosen.last_day, found.last_day) as last_day
from found
cross join chosen
