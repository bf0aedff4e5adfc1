{{ config(materialized='view') }}
{% set life_table = epimart.key_columns(apart_from=['age_from', 'age_to', 'measure']) %}

-- A group is exact if its pooled counts are the sums of counts that the release gives anyway.
with pooled as (
    select
        {{ epimart.key_columns('tables', apart_from=['age_to', 'measure']) }},
        bool_or(years.is_numerator_hidden) as has_hidden_deaths,
        bool_or(years.is_denominator_hidden) as has_hidden_people,
        sum(years.numerator) as deaths,
        sum(years.denominator) as population
    from {{ ref('claims_life_tables') }} as tables
    inner join {{ ref('claims_hidden_age_groups') }} as years
        on {{ epimart.same_rate('tables', 'years', apart_from=['year', 'measure']) }}
            and years.measure = 'mortality'
            and years.year between tables.year - 2 and tables.year
    group by all
),

groups as (
    select
        tables.*,
        coalesce(tables.rate_source = 'own' and not pooled.has_hidden_deaths and pooled.deaths = tables.deaths, false)
            as has_exact_deaths,
        has_exact_deaths and not pooled.has_hidden_people and pooled.population = tables.population as is_exact
    from {{ ref('claims_life_tables') }} as tables
    left join pooled on {{ epimart.same_rate('tables', 'pooled', apart_from=['age_to', 'measure']) }}
),

-- The most that one hidden death, or else one hidden person, changes the chance of dying in a group.
-- Cases can have the non-cases' rate.
risks as (
    select
        *,
        if(rate_source = 'own', population, max(population) filter (where case_status = 'non_case') over same_age)
            as people,
        case when is_exact or death_rate = 0 then 0 when has_exact_deaths then death_rate else 1 end as doubt,
        doubt * (age_to - age_from + 1) / greatest(people - 1, 1) as risk_reach,
        -- Both closures make the last group's years about inverse to the deaths in it or in the one before.
        if(
            age_to + 1 < max(age_from) over (partition by condition), 0, doubt / greatest(death_rate * people - 1, 1)
        ) as closure_reach,
        -- Hsieh's closure leaves the last group's deaths out, and rests on those of the one before.
        closure = 'hsieh' and age_to is null as is_extrapolated,
        if(is_extrapolated, 0, deaths) as own_deaths,
        if(is_extrapolated or rate_source <> 'non_case', own_deaths, sum(deaths) over same_age) as deaths_behind
    from groups
    window same_age as (partition by {{ epimart.key_columns(apart_from=['age_to', 'measure', 'case_status']) }})
)

select
    {{ epimart.key_columns(apart_from=['measure']) }},
    age_group,
    jurisdiction_count,
    population,
    deaths,
    death_rate,
    survivors,
    life_expectancy,
    se,
    ci_lower,
    ci_upper,
    is_imprecise,
    warning,
    is_exact,
    years_of_life_lost,
    years_of_life_lost_ci_lower,
    years_of_life_lost_ci_upper,
    {% for deaths in ['own_deaths', 'deaths_behind'] %}
        if(is_extrapolated, lead({{ deaths }}) over this_and_older, sum({{ deaths }}) over this_and_older)
            as all_{{ deaths }},
    {% endfor %}
    (
        coalesce(max(risk_reach * survivors * life_expectancy) over this_and_older, 0)
        + max(closure_reach) over whole_table * arg_max(survivors * life_expectancy, age_from) over whole_table
    ) / nullif(survivors, 0) as life_expectancy_reach,
    survivors * coalesce(max(risk_reach) over younger, 0) as survivors_reach
from risks
window
    whole_table as (partition by {{ life_table }}),
    this_and_older as (partition by {{ life_table }} order by age_from desc),
    younger as (partition by {{ life_table }} order by age_from rows between unbounded preceding and 1 preceding)
