-- What does the model gain over each place's own respondents, and does it stray from them? (Barker et al., Figure 2)
select
    study,
    measure,
    level,
    count(*) as places,
    round(sum(modeled_estimate) / nullif(sum(estimate), 0), 2) as modeled_over_direct,
    round(median((modeled_ci_upper - modeled_ci_lower) / (ci_upper - ci_lower)), 2) as interval_width_ratio,
    count(*) filter (modeled_estimate not between ci_lower and ci_upper) as outside_direct_interval
from {{ ref('small_area_direct_estimates') }}
where estimate is not null
group by study, measure, level
order by study, measure, level
