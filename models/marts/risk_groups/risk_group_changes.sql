with later_years as (
    select * from {{ ref('int_risk_group_results') }}
    where result = 'estimates' and is_all_ages and year > base_year
)

select
    later_years.study,
    later_years.scenario,
    later_years.year,
    later_years.level,
    later_years.area,
    later_years.sex,
    studies.condition,
    studies.geography,
    coalesce(areas.name, later_years.area) as area_name,
    later_years.base_year,
    later_years.base_population,
    later_years.population,
    later_years.base_cases,
    later_years.cases,
    later_years.cases - later_years.base_cases as change,
    later_years.change_se,
    100 * change / nullif(later_years.base_cases, 0) as change_percent,
    later_years.base_cases * (later_years.population / nullif(later_years.base_population, 0) - 1)
        as change_from_growth,
    change - change_from_growth as change_from_aging,
    nullif(concat_ws(
        ' ', {{ epimart.risk_group_warning('later_years') }},
        case when later_years.base_population = 0 then 'Nobody lived here in the base year.' end
    ), '') as note
from later_years
inner join {{ ref('stg_risk_group_studies') }} as studies on later_years.study = studies.study
left join {{ ref('stg_areas') }} as areas
    on later_years.level = 'area' and studies.geography = areas.geography and later_years.area = areas.area
order by all
