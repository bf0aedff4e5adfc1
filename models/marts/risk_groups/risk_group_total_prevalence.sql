with results as (
    select * from {{ ref('int_risk_group_results') }}
    where result = 'total_prevalence'
)

select
    results.study,
    results.scenario,
    results.year,
    results.measure,
    results.sex,
    results.age_from,
    results.age_to,
    {{ epimart.age_group_label('results.age_from', 'results.age_to') }} as age_group,
    results.is_all_ages,
    studies.condition,
    studies.geography,
    results.respondents,
    results.respondent_cases,
    results.population,
    results.cases,
    results.cases_se,
    results.ci_lower / 100 * results.population as cases_lower,
    results.ci_upper / 100 * results.population as cases_upper,
    100 as per,
    results.estimate,
    results.se,
    results.ci_lower,
    results.ci_upper,
    nullif(concat_ws(
        ' ', {{ epimart.risk_group_warning('results') }},
        case
            when results.population = 0 then 'Nobody lives in this cell.'
            when results.ci_lower is null then 'None or all of the subsample are cases, so there is no interval.'
        end
    ), '') as note
from results
inner join {{ ref('stg_risk_group_studies') }} as studies on results.study = studies.study
order by all
