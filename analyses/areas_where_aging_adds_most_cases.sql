-- In each risk-group study and scenario, which five areas gain the most cases from aging by the last year?
with last_year as (
    select *
    from {{ ref('risk_group_changes') }}
    where level = 'area' and sex = 'all'
    qualify year = max(year) over (partition by study, scenario)
)

select
    study,
    scenario,
    year,
    area_name,
    round(change) as more_cases,
    round(change_from_growth) as from_growth,
    round(change_from_aging) as from_aging
from last_year
qualify row_number() over (partition by study, scenario order by change_from_aging desc) <= 5
order by study asc, scenario asc, from_aging desc
