with counts as (
    select * from {{ ref('claims_counts') }}
    where measure in ('population', 'incident_cases') and age_from >= minimum_age
),

by_sex as (
    select
        jurisdiction,
        condition,
        year,
        sex,
        bool_or(is_run_in) as is_run_in,
        sum(value) filter (where measure = 'population') as population,
        sum(value) filter (where measure = 'population' and case_status = 'case') as prevalent_cases,
        sum(value) filter (where measure = 'incident_cases') as incident_cases,
        year - min(year) over (partition by jurisdiction, condition) as earlier_years
    from counts
    group by jurisdiction, condition, year, sex
),

with_totals as (
    select
        coalesce(jurisdiction, 'all') as jurisdiction,
        condition,
        year,
        coalesce(sex, 'all') as sex,
        min(earlier_years) as earlier_years,
        bool_or(is_run_in) as is_run_in,
        count(distinct jurisdiction) as jurisdiction_count,
        cast(sum(population) as bigint) as population,
        cast(sum(prevalent_cases) as bigint) as prevalent_cases,
        cast(sum(incident_cases) as bigint) as incident_cases,
        cast(sum(population - prevalent_cases + incident_cases) as bigint) as population_at_risk
    from by_sex
    where prevalent_cases is not null and incident_cases is not null
    group by condition, year, cube(jurisdiction, sex)
),

rates as (
    select
        *,
        100 * prevalent_cases / nullif(population, 0) as prevalence,
        1000 * incident_cases / nullif(population_at_risk, 0) as incidence,
        1000 * sqrt(incident_cases) / nullif(population_at_risk, 0) as incidence_se
    from with_totals
),

compared as (
    select
        *,
        100 * (incidence / nullif(max(incidence) over next_year, 0) - 1) as excess_incidence_percent
    from rates
    window next_year as (
        partition by jurisdiction, condition, sex order by year range between 1 following and 1 following
    )
),

warned as (select * from {{ ref('int_rate_warnings') }} where measure = 'incidence'),

warnings as (
    {{ epimart.warnings_by('jurisdiction, condition, year', 'warned') }}
)

select
    compared.* replace (cast(compared.jurisdiction_count as integer) as jurisdiction_count),  -- noqa: AM04
    nullif(concat_ws(' ', 'Warning: ' || warnings.warning || '.', case
        when compared.incidence is null then 'Nobody is at risk.'
        when compared.excess_incidence_percent is null
            then 'The next year has no data or no new cases to compare with.'
    end), '') as note
from compared
left join warnings using (jurisdiction, condition, year)  -- noqa: ST07
order by jurisdiction, condition, compared.sex, year
