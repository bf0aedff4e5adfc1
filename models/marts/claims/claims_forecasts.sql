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
    cases.note
from {{ ref('forecast_cases') }} as cases
cross join {{ ref('demography_settings') }} as settings
order by all
