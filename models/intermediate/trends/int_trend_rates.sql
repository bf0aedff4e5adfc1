{% set series = epimart.key_columns(apart_from=['year', 'age_to']) %}
{% set of_year = ['sex', 'age_from', 'age_to'] %}
{% set of_measure = of_year + ['year'] %}

with standardized as (
    select * from {{ ref('int_standardized_limits') }}
    where measure in ('prevalence', 'incidence', 'mortality')
),

warned as (
    select *, not bool_and(is_in_demography) over (partition by {{ epimart.key_columns(apart_from=of_year) }}) as is_partial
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
),

rates as (
    select
        {{ epimart.key_columns('standardized', apart_from=['age_to']) }},
        bands.age_to,
        bands.age_group,
        measures.per,
        measures.per * standardized.rate as estimate,
        measures.per * sqrt(standardized.variance) as se,
        partial_years.year is not null as is_partial,
        warnings.warning
    from standardized
    inner join {{ ref('int_measures') }} as measures on standardized.measure = measures.rate
    inner join {{ ref('int_age_bands') }} as bands
        on standardized.condition = bands.condition and standardized.age_from = bands.age_from and bands.is_standardized
    left join partial_years on {{ epimart.same_rate('standardized', 'partial_years', apart_from=of_year) }}
    left join warnings on {{ epimart.same_rate('standardized', 'warnings', apart_from=of_measure) }}
)

select *, dense_rank() over (order by {{ series }}) as series
from rates
