-- Areas add up to the total, and each interval holds its estimate and lies within the population.
select
    study,
    scenario,
    year,
    sex,
    age_group
from {{ ref('risk_group_estimates') }}
group by all
having
    abs(sum(cases) filter (level = 'area') - sum(cases) filter (level = 'total')) > 1e-9 * max(population)
    or bool_or(not isfinite(cases) or cases_lower < 0 or cases_upper > population * (1 + 1e-9))
    or bool_or(ci_lower > estimate + 1e-9 or ci_upper < estimate - 1e-9)
