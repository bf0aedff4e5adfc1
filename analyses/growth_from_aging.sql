-- How much of the growth in cases comes from more people, from older people, and from higher rates at each age?
with cells as (
    select
        jurisdiction,
        condition,
        age_from,
        min(year) as first_year,
        max(year) as last_year,
        arg_min(numerator, year) as first_cases,
        arg_min(denominator, year) as first_people,
        arg_max(numerator, year) as last_cases,
        arg_max(denominator, year) as last_people
    from {{ ref('claims_rates') }}
    where measure = 'prevalence' and sex = 'all' and not is_pooled_age
    group by jurisdiction, condition, age_from
),

totals as (
    select
        jurisdiction,
        condition,
        first_year,
        last_year,
        sum(first_cases) as cases_before,
        sum(first_cases) * sum(last_people) / nullif(sum(first_people), 0) as at_the_old_crude_rate,
        sum(last_people * first_cases / nullif(first_people, 0)) as at_the_old_age_specific_rates,
        sum(last_cases) as cases_after
    from cells
    group by jurisdiction, condition, first_year, last_year
)

select
    jurisdiction,
    condition,
    first_year,
    last_year,
    cases_after - cases_before as added_cases,
    round(at_the_old_crude_rate - cases_before) as from_more_people,
    round(at_the_old_age_specific_rates - at_the_old_crude_rate) as from_aging,
    round(cases_after - at_the_old_age_specific_rates) as from_higher_rates
from totals
order by condition, jurisdiction
