{% set of_year = ['sex', 'age_from', 'age_to'] %}
{% set of_measure = of_year + ['year'] %}

with standardized as (
    select * from {{ ref('int_standardized_rates') }}
    where breakdown = 'all' and measure in ('prevalence', 'incidence', 'mortality')
),

warned as (
    select
        *,
        not bool_and(is_in_demography) over (partition by {{ epimart.key_columns(apart_from=of_year) }}) as is_partial
    from {{ ref('int_rate_warnings') }}
    where not is_run_in
),

partial_years as (
    select distinct {{ epimart.key_columns(apart_from=of_year) }} from warned
    where is_partial
),

totals as (
    select
        'all' as jurisdiction,
        {{ epimart.key_columns(apart_from=of_year + ['jurisdiction']) }},
        list_sort(list(distinct standardized.jurisdiction)) as members
    from standardized
    where standardized.jurisdiction <> 'all'
    group by all
),

-- Counts without a run-in do not say when their records began.
starts as (
    select jurisdiction as place, condition, min(year) as first_year
    from {{ ref('claims_counts') }}
    where is_run_in
    group by all
),

latest_starts as (
    select coalesce(place, 'all') as jurisdiction, condition, max(first_year) as first_year
    from starts
    group by condition, rollup(place)
),

-- A place that joins a total or leaves it moves the rate as a trend would.
series_warned as (
    select {{ epimart.key_columns(apart_from=of_measure) }}, words, place
    from warned
    where not is_partial
    union all
    select
        {{ epimart.key_columns('totals', apart_from=of_measure) }},
        'the total is not of the same jurisdictions in every year' as words,
        null as place
    from totals
    anti join partial_years on {{ epimart.same_rate('totals', 'partial_years', apart_from=of_year) }}
    group by all
    having count(distinct totals.members) > 1
),

warnings as (
    {{ epimart.warnings_by(epimart.key_columns(apart_from=of_measure), 'series_warned') }}
)

select
    dense_rank() over (order by {{ epimart.key_columns('standardized', apart_from=['year', 'age_to']) }}) as series,
    {{ epimart.key_columns('standardized') }},
    standardized.age_group,
    standardized.per,
    standardized.estimate,
    standardized.se,
    standardized.year - latest_starts.first_year as earlier_years,
    partial_years.year is not null as is_partial,
    warnings.warning
from standardized
left join latest_starts
    on standardized.jurisdiction = latest_starts.jurisdiction and standardized.condition = latest_starts.condition
left join partial_years on {{ epimart.same_rate('standardized', 'partial_years', apart_from=of_year) }}
left join warnings on {{ epimart.same_rate('standardized', 'warnings', apart_from=of_measure) }}
