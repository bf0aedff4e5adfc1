{{ config(tags=['claims']) }}
{{ epimart.after_claims_checks() }}

with period as (select * from {{ ref('int_month_profile') }}),

months as (
    select jurisdiction, input_table, month, records, usual_records, true as is_in_period from period
    union all
    select
        found.jurisdiction,
        found.input_table,
        found.month,
        found.records,
        null as usual_records,
        false as is_in_period
    from {{ ref('int_record_months') }} as found
    left join period
        on found.jurisdiction = period.jurisdiction and found.input_table = period.input_table
            and found.month = period.month
    where period.month is null
)

select
    months.jurisdiction,
    months.input_table,
    months.month,
    {{ epimart.reporting_year('months.month') }} as year,
    cast(months.records as bigint) as records,
    cast(round(months.usual_records) as bigint) as usual_records,
    months.is_in_period
from months
cross join {{ ref('claims_settings') }} as settings
order by months.jurisdiction, months.input_table, months.month
