{{ config(post_hook='{{ epimart.log_review() }}') }}
{% set withheld = 'Withheld' %}
{% set exposed = 'Small counts that a reader could still work out' %}

with settings as (
    select * from {{ ref('disclosure_settings') }}
),

-- The latest year's figures for everyone, with the events that each rests on.
totals as (
    select * from {{ ref('claims_suppression') }}
    where jurisdiction = 'all' and sex = 'all' and age_to is null and is_pooled_age
        and measure in ('prevalence', 'incidence', 'mortality')
    qualify year = max(year) over (partition by condition)
),

headlines as (
    select 'crude' as kind, reason is not null as is_suppressed, reason like 'small%' as is_small
    from totals
    union all
    select 'summary' as kind, rates.is_suppressed, totals.reason like 'small%' as is_small
    from totals
    inner join {{ ref('released_claims_standardized_rates') }} as rates on {{ epimart.same_rate('totals', 'rates') }}
    union all
    select 'summary' as kind, tables.is_suppressed, totals.reason like 'small%' as is_small
    from totals
    inner join {{ ref('released_claims_life_tables') }} as tables
        on {{ epimart.same_rate('totals', 'tables', apart_from=['age_to', 'measure']) }}
    where totals.measure = 'mortality'
),

-- The first select names the columns of them all.
-- noqa: disable=AL03
lines as (
    select
        1 as line,
        'Release policy, reviewed in disclosure.release_review' as topic,
        concat(
            release_policy, ', with ', summary_figures, ' summary figures. ',
            if(suppress_below > 1, concat('Counts from 1 to ', suppress_below - 1, ' are'), 'No count is'), ' hidden',
            if(release_policy = 'suppression', '', concat(', and the others rounded to ', round_to))
        ) as item,
        null as found,
        null as out_of
    from settings
    union all
    select 2, '{{ withheld }}', 'headline figures', count(*) filter (where is_suppressed), count(*)
    from headlines
    union all
    select 3, '{{ withheld }}', 'counts that are not small', count(*) filter (where is_numerator_hidden), count(*)
    from {{ ref('claims_suppression') }}
    where numerator >= (select settings.suppress_below from settings)
    {% for table, item in [
        ('released_claims_rates', 'crude rates'),
        ('released_claims_standardized_rates', 'standardized rates'),
        ('released_claims_rate_ratios', 'ratios'),
        ('released_claims_life_tables', 'life expectancies'),
        ('released_small_area_direct_estimates', 'direct estimates for areas'),
    ] %}
        union all
        select {{ 3 + loop.index }}, '{{ withheld }}', '{{ item }}', count(*) filter (where is_suppressed), count(*)
        from {{ ref(table) }}
    {% endfor %}
    union all
    select
        unnest([9, 10, 11]),
        '{{ exposed }}',
        unnest([
            'from precise rates',
            'from precise rates, knowing their other counts',
            'from precise life expectancies, knowing their other counts'
        ]),
        unnest([pinned, dominant, dominant_in_life_tables]),
        unnest([in_rates, in_rates, in_life_tables])
    from {{ ref('review_precise_figures') }}
    union all
    select 12, '{{ exposed }}', 'differences between nested definitions', pinned, small_differences
    from {{ ref('review_nested_definitions') }}
    union all
    select
        unnest([13, 14]),
        unnest(['{{ exposed }}', if(paired.pinned_in_closed_cohort > 0, 'Warning', null)]),
        unnest([
            'from two years together',
            'hidden counts at all ages follow from two years together, since no case comes or goes. '
            || if(settings.release_policy = 'suppression', 'Set release_policy: rounding', 'Raise round_to')
            || ' to blur them'
        ]),
        unnest([paired.pinned, paired.pinned_in_closed_cohort]),
        paired.small_counts
    from {{ ref('review_two_years') }} as paired
    cross join settings
    union all
    select 15, 'Warning', 'round_to does nothing under suppression. Set release_policy: rounding', null, null
    from settings
    where release_policy = 'suppression' and round_to > 1
    union all
    select 8, '{{ withheld }}', 'rates of subgroups', count(*) filter (where is_suppressed), count(*)
    from {{ ref('released_claims_subgroup_rates') }}
    having count(*) > 0
    union all
    select
        15,
        'Subgroups stay private',
        'only release_policy: rounding can protect them. They are in marts.claims_subgroup_rates',
        null,
        null
    from settings
    where release_policy <> 'rounding' and exists (select 1 from {{ ref('claims_subgroups') }})
    union all
    select distinct
        16,
        'To show withheld headline figures',
        case
            when headlines.is_small then 'some rest on small counts, which only a lower suppress_below shows'
            when headlines.kind = 'summary' and settings.summary_figures = 'protected'
                then 'set summary_figures: precise'
            when headlines.kind = 'crude' and settings.release_policy <> 'rounding' then 'set release_policy: rounding'
            else 'some protect small counts, and a lower suppress_below leaves fewer of those'
        end,
        null,
        null
    from headlines
    cross join settings
    where headlines.is_suppressed
)

select
    row_number() over (order by line, item) as line,
    topic,
    item,
    found,
    out_of
from lines
where topic is not null
order by line
