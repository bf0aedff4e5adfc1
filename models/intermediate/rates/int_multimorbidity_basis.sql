-- Every condition's counts carry the same people with several diseases. They are taken from the one that has most ages.
with conditions as (
    select
        jurisdiction,
        year,
        condition,
        min(counted_conditions) as counted_conditions,
        min(minimum_age) as minimum_age,
        count(age_to) = count(*) as has_maximum_age
    from {{ ref('claims_counts') }}
    where not is_run_in and with_2_diseases is not null
    group by jurisdiction, year, condition
),

chosen as (
    select jurisdiction, year, condition, counted_conditions
    from conditions
    qualify row_number() over (partition by jurisdiction, year order by has_maximum_age, minimum_age, condition) = 1
)

select * from chosen
union all
select 'all' as jurisdiction, year, min(condition) as condition, min(counted_conditions) as counted_conditions
from chosen
group by year
having count(distinct [condition, counted_conditions]) = 1
