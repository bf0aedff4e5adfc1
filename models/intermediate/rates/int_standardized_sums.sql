with strata as (
    select
        {{ epimart.key_columns('cells', apart_from=['age_from', 'age_to']) }},
        weights.band_age_from as age_from,
        weights.stratum,
        weights.weight,
        sum(cells.numerator) as numerator,
        sum(cells.denominator) as denominator,
        max(cells.jurisdiction_count) as jurisdiction_count
    from {{ ref('int_rate_cells') }} as cells
    inner join {{ ref('int_standard_weights') }} as weights
        on cells.condition = weights.condition and cells.age_from = weights.age_from
    group by all
),

-- What one event adds to the rate. An age group with nobody in it adds nothing, and keeps its weight.
weighted as (
    select
        *,
        nullif(weight, 0) / nullif(denominator, 0) as step
    from strata
)

-- Summed in order, so that two builds agree to the last bit.
select
    {{ epimart.key_columns(apart_from=['age_to']) }},
    cast(sum(numerator) as bigint) as numerator,
    cast(sum(denominator) as bigint) as denominator,
    max(jurisdiction_count) as jurisdiction_count,
    list_sum(list_sort(list(step * numerator))) as rate,
    list_sum(list_sort(list(step * step * numerator))) as variance,
    max(step) as largest_step,
    list_avg(list_sort(list(step))) as mean_step,
    list_avg(list_sort(list(step * step))) as mean_squared_step,
    count(*) filter (where denominator = 0 and weight > 0) as empty_age_groups,
    bool_or(coalesce(weight, 0) = 0) as has_unweighted_ages
from weighted
group by {{ epimart.key_columns(apart_from=['age_to']) }}
