-- A forecast starts from the last three years of each jurisdiction in it.
with bases as (select distinct jurisdiction, condition, scenario, base_year from {{ ref('int_forecast_cases') }}),

pooled as (
    select rates.*, bases.scenario
    from {{ ref('int_rate_warnings') }} as rates
    inner join bases
        on rates.source_jurisdiction = bases.jurisdiction and rates.condition = bases.condition
            and rates.year between bases.base_year - 2 and bases.base_year
    where rates.measure in ('prevalence', 'incidence', 'mortality') and rates.is_in_demography
),

warnings as (
    {{ epimart.warnings_by('jurisdiction, condition, scenario', 'pooled') }}
)

select
    cases.jurisdiction,
    cases.condition,
    cases.scenario,
    cases.year,
    cases.sex,
    cases.age_from,
    cases.age_to,
    {{ epimart.age_group_label('cases.age_from', 'cases.age_to') }} as age_group,
    cases.base_year,
    cases.jurisdiction_count,
    cases.population,
    cases.prevalence,
    cases.prevalent_cases,
    cases.ci_lower,
    cases.ci_upper,
    cases.incident_cases,
    cases.incident_cases_ci_lower,
    cases.incident_cases_ci_upper,
    cases.deaths,
    cases.deaths_ci_lower,
    cases.deaths_ci_upper,
    settings.forecast_incidence_change as incidence_change,
    settings.forecast_mortality_change as mortality_change,
    {{ epimart.sentences_with_warning('cases.note') }} as note,
    warnings.warning
from {{ ref('int_forecast_cases') }} as cases
cross join {{ ref('demography_settings') }} as settings
left join warnings
    on cases.jurisdiction = warnings.jurisdiction and cases.condition = warnings.condition
        and cases.scenario = warnings.scenario
order by all
