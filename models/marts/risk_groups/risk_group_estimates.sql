with results as (
    select * from {{ ref('int_risk_group_results') }}
    where result = 'estimates'
)

select
    results.study,
    results.scenario,
    results.year,
    results.level,
    results.area,
    results.sex,
    results.age_from,
    results.age_to,
    {{ epimart.age_group_label('results.age_from', 'results.age_to') }} as age_group,
    results.is_all_ages,
    studies.condition,
    studies.geography,
    coalesce(areas.name, results.area) as area_name,
    if(results.level = 'region', results.area, areas.region) as region,
    results.population,
    results.cases,
    results.cases_se,
    coalesce(results.ci_lower / 100 * results.population, results.cases) as cases_lower,
    coalesce(results.ci_upper / 100 * results.population, results.cases) as cases_upper,
    100 as per,
    results.estimate,
    results.se,
    results.ci_lower,
    results.ci_upper,
    nullif(concat_ws(
        ' ', {{ epimart.risk_group_warning('results') }}, {{ epimart.population_note('studies') }},
        case
            when results.population > 0 then results.note
            when studies.population_from = 'survey' then 'Nobody in this cell was surveyed.'
            else 'Nobody lives in this cell.'
        end
    ), '') as note
from results
inner join {{ ref('stg_risk_group_studies') }} as studies on results.study = studies.study
left join {{ ref('stg_areas') }} as areas
    on results.level = 'area' and studies.geography = areas.geography and results.area = areas.area
order by all
