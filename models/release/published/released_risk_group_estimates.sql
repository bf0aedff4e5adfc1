select
    estimates.study,
    estimates.scenario,
    estimates.year,
    estimates.level,
    estimates.area,
    estimates.sex,
    estimates.age_from,
    estimates.age_to,
    estimates.age_group,
    estimates.is_all_ages,
    estimates.condition,
    estimates.geography,
    estimates.area_name,
    estimates.region,
    estimates.population,
    estimates.cases,
    estimates.cases_se,
    estimates.cases_lower,
    estimates.cases_upper,
    estimates.per,
    estimates.estimate,
    estimates.se,
    estimates.ci_lower,
    estimates.ci_upper,
    false as is_suppressed,
    {{ epimart.is_imprecise('estimate', 'se') }}
    or {{ epimart.risk_group_warning('estimates') }} is not null as is_unreliable,
    estimates.note
from {{ ref('risk_group_estimates') }} as estimates
cross join {{ ref('disclosure_settings') }} as settings
order by all
