-- The subgroups' own sum is the reference, so that `all` is compared with the jurisdictions that have the breakdown.
with cells as (select * from {{ ref('int_rate_cells') }} where {{ epimart.is_subgroup() }}),

wholes as (
    select {{ epimart.key_columns(apart_from=['age_to']) }}, breakdown, sum(numerator) / sum(denominator) as rate
    from cells
    where sex <> 'all'
    group by all
    having sum(denominator) > 0
),

by_sex as (
    select
        {{ epimart.key_columns('cells', apart_from=['age_from', 'age_to'], by_subgroup=true) }},
        bands.age_from,
        bands.age_to,
        bands.age_group,
        sum(cells.numerator) as observed,
        case when count(cells.variance) = count(*) then sum(cells.variance) end as variance,
        -- In billionths, since whole numbers add up alike in any order.
        sum(cast(1e9 * cells.denominator * coalesce(wholes.rate, 0) as bigint)) as expected
    from cells
    left join wholes
        on {{ epimart.same_rate('cells', 'wholes', apart_from=['age_to']) }} and cells.breakdown = wholes.breakdown
    inner join {{ ref('int_age_bands') }} as bands
        on cells.condition = bands.condition and cells.age_from >= bands.age_from and bands.is_standardized
    where cells.sex <> 'all'
    group by all
),

summed as (
    select
        {{ epimart.key_columns(apart_from=['sex'], by_subgroup=true) }},
        age_group,
        coalesce(sex, 'all') as sex,
        cast(sum(observed) as bigint) as observed,
        cast(case when count(variance) = count(*) then sum(variance) end as bigint) as variance,
        sum(expected) / 1e9 as expected
    from by_sex
    group by {{ epimart.key_columns(apart_from=['sex'], by_subgroup=true) }}, age_group, rollup(sex)
)

select
    *,
    cast(count(*) over (partition by {{ epimart.key_columns() }}, breakdown) as integer) as subgroup_count
from summed
