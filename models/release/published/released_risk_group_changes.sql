select
    study,
    scenario,
    year,
    level,
    area,
    sex,
    condition,
    geography,
    area_name,
    base_year,
    base_population,
    population,
    base_cases,
    cases,
    change,
    change_se,
    change_percent,
    change_from_growth,
    change_from_aging,
    false as is_suppressed,
    note
from {{ ref('risk_group_changes') }}
order by all
