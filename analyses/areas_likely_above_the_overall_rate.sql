-- Where should a program go? The areas that are at least 90% likely to exceed the overall age-adjusted rate.
select
    study,
    measure,
    area_name,
    round(estimate, 1) as estimate,
    per,
    round(cases) as cases,
    round(probability_above_overall, 2) as probability_above_overall,
    rank,
    rank_ci_lower,
    rank_ci_upper
from {{ ref('small_area_estimates') }}
where is_selected and is_standardized and level = 'area'
    and measure in ('prevalence', 'incidence') and probability_above_overall >= 0.9
order by study, measure, rank
