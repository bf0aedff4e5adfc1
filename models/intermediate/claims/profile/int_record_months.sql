with days as (
    select 'physician_claims' as input_table, jurisdiction, service_date as day, records
    from {{ ref('int_claim_values') }}
    where kind = 'day'
    union all
    select 'hospital_stays' as input_table, jurisdiction, admission_date as day, count(*) as records
    from {{ ref('stg_hospital_stays') }}
    group by jurisdiction, admission_date
    union all
    select 'drug_claims' as input_table, jurisdiction, month as day, records from {{ ref('int_drug_values') }}
)

select
    jurisdiction,
    input_table,
    make_date(year(day), month(day), 1) as month,
    cast(sum(records) as bigint) as records
from days
group by all
