{{ config(materialized='view') }}
{% set key = epimart.key_columns('cells', apart_from=['age_from', 'age_to'], by_subgroup=true) %}

with bands as (select * from {{ ref('int_age_bands') }})

-- An age group is one cell. Grouping those too would take most of the time that subgroups cost.
select
    {{ key }},
    bands.age_from,
    bands.age_to,
    bands.age_group,
    false as is_pooled_age,
    cells.numerator,
    cells.denominator,
    cells.variance,
    cells.jurisdiction_count
from {{ ref('int_rate_cells') }} as cells
inner join bands on cells.condition = bands.condition and cells.age_from = bands.age_from and not bands.is_pooled_age
union all
select
    {{ key }},
    bands.age_from,
    bands.age_to,
    bands.age_group,
    true as is_pooled_age,
    cast(sum(cells.numerator) as bigint) as numerator,
    cast(sum(cells.denominator) as bigint) as denominator,
    cast(case when count(cells.variance) = count(*) then sum(cells.variance) end as bigint) as variance,
    max(cells.jurisdiction_count) as jurisdiction_count
from {{ ref('int_rate_cells') }} as cells
inner join bands
    on cells.condition = bands.condition and cells.age_from between bands.age_from and coalesce(bands.age_to, 999)
        and bands.is_pooled_age
group by all
