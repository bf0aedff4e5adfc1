{{ config(materialized='view') }}
{% set ages = ['age_from', 'age_to'] %}

with settings as (
    select * from {{ ref('disclosure_settings') }}
    where summary_figures = 'precise'
),

-- Pooled children's five-year counts are not released, and are taken to be anything up to their group's.
cells as (
    select
        truth.*,
        coalesce(own.events_low, 0) as events_low,
        coalesce(own.events_high, children.events_high) as events_high,
        coalesce(own.people_low, 0) as people_low,
        coalesce(own.people_high, children.people_high) as people_high
    from {{ ref('claims_rates') }} as truth
    left join {{ ref('review_ranges') }} as own on {{ epimart.same_rate('truth', 'own') }}
    left join {{ ref('review_ranges') }} as children
        on {{ epimart.same_rate('truth', 'children', apart_from=ages) }}
            and children.age_to < 20 and not children.is_pooled_age and own.events is null
    where not truth.is_pooled_age and truth.denominator > 0
),

strata as (
    select
        {{ epimart.key_columns('cells', apart_from=ages) }},
        weights.band_age_from as age_from,
        weights.stratum,
        min(cells.age_from) as youngest,
        any_value(cells.per * weights.weight) as weight,
        sum(cells.numerator) as events,
        sum(cells.denominator) as people,
        greatest(sum(cells.people_low), 1) as fewest_people,
        sum(cells.people_high) as most_people,
        sum(cells.events_low) / sum(cells.people_high) as lowest_rate,
        sum(cells.events_high) / greatest(sum(cells.people_low), 1) as highest_rate
    from cells
    inner join {{ ref('int_standard_weights') }} as weights
        on cells.condition = weights.condition and cells.age_from = weights.age_from
    group by all
),

-- What is left of the rate for one stratum, once the others have taken the most and the least that they can.
remainders as (
    select
        strata.*,
        (rates.estimate - rates.rounded_to / 2) / strata.weight as rate_from,
        (rates.estimate + rates.rounded_to / 2) / strata.weight as rate_to,
        sum(strata.weight * strata.highest_rate) over whole / strata.weight - strata.highest_rate as others_most,
        sum(strata.weight * strata.lowest_rate) over whole / strata.weight - strata.lowest_rate as others_least,
        sum(strata.weight * strata.events / strata.people) over whole / strata.weight
        - strata.events / strata.people as others_exactly
    from strata
    inner join {{ ref('released_claims_standardized_rates') }} as rates
        on {{ epimart.same_rate('strata', 'rates', apart_from=['age_to']) }}
    where rates.rounded_to is not null and strata.weight > 0
    window whole as (partition by {{ epimart.key_columns('strata', apart_from=['age_to']) }})
),

counts as (
    select
        {% for name, least_events, most_events in [
            ('is_pinned', '(rate_from - others_most) * fewest_people', '(rate_to - others_least) * most_people'),
            ('is_dominant', '(rate_from - others_exactly) * people', '(rate_to - others_exactly) * people'),
        ] %}
            bool_or(
                greatest(ceil({{ least_events }} - 1e-6), 1)
                = least(floor({{ most_events }} + 1e-6), settings.suppress_below - 1)
            ) as {{ name }},
        {% endfor %}
        remainders.youngest
    from remainders
    cross join settings
    where {{ epimart.is_small('remainders.events') }}
    group by {{ epimart.key_columns('remainders', apart_from=ages) }}, remainders.youngest
),

-- One more death in a group costs about its width in years, over its people, times the life expectancy.
life_tables as (
    select
        (truth.age_to - truth.age_from + 1) / truth.population * truth.life_expectancy > released.rounded_to
            as is_dominant
    from {{ ref('claims_life_tables') }} as truth
    inner join {{ ref('released_claims_life_tables') }} as released
        on {{ epimart.same_rate('truth', 'released', apart_from=['measure']) }}
    cross join settings
    where released.rounded_to is not null and {{ epimart.is_small('truth.deaths') }}
)

select
    count(*) as in_rates,
    count(*) filter (where is_pinned) as pinned,
    count(*) filter (where is_dominant) as dominant,
    (select count(*) from life_tables) as in_life_tables,
    (select count(*) from life_tables where life_tables.is_dominant) as dominant_in_life_tables
from counts
