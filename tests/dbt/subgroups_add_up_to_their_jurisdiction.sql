with breakdowns as (select distinct jurisdiction, breakdown from {{ ref('claims_subgroup_counts') }}),

terms as (
    select {{ epimart.key_columns('counts') }}, breakdowns.breakdown, counts.value
    from {{ ref('claims_counts') }} as counts
    inner join breakdowns on counts.jurisdiction = breakdowns.jurisdiction
    where not counts.is_run_in and counts.age_from >= counts.minimum_age and counts.measure not like 'reference%'
    union all
    select {{ epimart.key_columns() }}, breakdown, -value as value from {{ ref('claims_subgroup_counts') }}
)

select {{ epimart.key_columns() }}, breakdown, sum(value) as difference
from terms
group by all
having sum(value) <> 0
