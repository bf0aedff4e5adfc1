{% set key = epimart.key_columns('cells', apart_from=['age_from', 'age_to'], by_subgroup=true) %}

with weights as (
    select *, count(*) over (partition by condition, band_age_from, stratum) > 1 as is_shared
    from {{ ref('int_standard_weights') }}
),

-- Most strata are one cell, and are not worth grouping.
strata as (
    select
        {{ key }},
        weights.band_age_from as age_from,
        weights.weight,
        cells.numerator,
        cells.denominator,
        cells.variance,
        cells.jurisdiction_count
    from {{ ref('int_rate_cells') }} as cells
    inner join weights
        on cells.condition = weights.condition and cells.age_from = weights.age_from and not weights.is_shared
    union all
    select
        {{ key }},
        weights.band_age_from as age_from,
        weights.weight,
        cast(sum(cells.numerator) as bigint) as numerator,
        cast(sum(cells.denominator) as bigint) as denominator,
        cast(case when count(cells.variance) = count(*) then sum(cells.variance) end as bigint) as variance,
        max(cells.jurisdiction_count) as jurisdiction_count
    from {{ ref('int_rate_cells') }} as cells
    inner join weights
        on cells.condition = weights.condition and cells.age_from = weights.age_from and weights.is_shared
    group by {{ key }}, weights.band_age_from, weights.stratum, weights.weight
),

-- What one event adds to the rate. An age group with nobody in it adds nothing, and keeps its weight.
weighted as (
    select
        *,
        nullif(weight, 0) / nullif(denominator, 0) as step
    from strata
)

select
    {{ epimart.key_columns(apart_from=['age_to'], by_subgroup=true) }},
    cast(sum(numerator) as bigint) as numerator,
    cast(sum(denominator) as bigint) as denominator,
    max(jurisdiction_count) as jurisdiction_count,
    {{ epimart.exact_sum('step * numerator') }} as rate,
    {{ epimart.exact_sum('step * step * numerator') }} as variance,
    case
        when count(variance) = count(*) then {{ epimart.exact_sum('step * step * variance') }}
    end as clustered_variance,
    max(step) as largest_step,
    {{ epimart.exact_sum('step') }} / count(step) as mean_step,
    {{ epimart.exact_sum('step * step') }} / count(step) as mean_squared_step,
    count(*) filter (where denominator = 0 and weight > 0) as empty_age_groups,
    bool_or(coalesce(weight, 0) = 0) as has_unweighted_ages
from weighted
group by {{ epimart.key_columns(apart_from=['age_to'], by_subgroup=true) }}
