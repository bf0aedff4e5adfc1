{% set ages = ['age_from', 'age_to'] %}
{% set totals = [('numerator', 'events'), ('denominator', 'people'), ('events_variance', 'variance')] %}

with ranks as (
    select breakdown, subgroup, max(subgroup_rank) as rank
    from {{ ref('claims_subgroup_counts') }}
    where subgroup <> 'unknown' and subgroup_rank is not null
    group by all
),

cells as (
    select
        cells.*,
        ranks.rank,
        coalesce(cells.variance, cells.numerator) as events_variance
    from {{ ref('int_rate_cells') }} as cells
    inner join ranks on cells.breakdown = ranks.breakdown and cells.subgroup = ranks.subgroup
    where cells.sex <> 'all'
),

-- A jurisdiction may have nobody of the highest rank.
best_off as (
    select jurisdiction, year, breakdown, max(rank) as rank
    from cells
    where denominator > 0
    group by all
),

strata as (
    select
        {{ epimart.key_columns('cells', apart_from=['age_to']) }},
        cells.breakdown,
        {% for name, test in [('best', '='), ('other', '<')] %}
            {% for column, total in totals %}
                sum(if(cells.rank {{ test }} best_off.rank, cells.{{ column }}, 0)) as {{ name }}_{{ total }},
            {% endfor %}
        {% endfor %}
        -- What one event of the best-off is worth among the others. NULL leaves the stratum out.
        other_people / nullif(best_people, 0) as scale
    from cells
    inner join best_off using (jurisdiction, year, breakdown)  -- noqa: ST07
    group by all
)

-- Summed in millionths, since whole numbers add up alike in any order.
select
    {{ epimart.key_columns('strata', apart_from=ages + ['sex']) }},
    strata.breakdown,
    if(levels.is_total, 'all', strata.sex) as sex,
    bands.age_from,
    sum(cast(1e6 * (strata.other_events - strata.scale * strata.best_events) as hugeint)) / 1e6 as estimate,
    sqrt(sum(cast(1e6 * (strata.other_variance + pow(strata.scale, 2) * strata.best_variance) as hugeint)) / 1e6) as se,
    cast(sum(strata.best_events) as bigint) as best_off_events,
    bool_or(strata.scale is null and strata.other_events > 0) as leaves_events_out,
    -- The most that one person and their event can move the estimate.
    max(greatest(1, (strata.other_people + 1) / greatest(strata.best_people - 1, 1)))
    * max(greatest(1, strata.best_events / nullif(strata.best_people, 0))) as reach
from strata
inner join {{ ref('int_age_bands') }} as bands
    on strata.condition = bands.condition and strata.age_from >= bands.age_from and bands.is_standardized
cross join (values (false), (true)) as levels (is_total)
group by all
