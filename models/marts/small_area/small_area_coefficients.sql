select
    study,
    model,
    measure,
    covariate,
    is_selected,
    estimate as coefficient,
    se,
    exp(estimate) as odds_ratio,
    exp(ci_lower) as ci_lower,
    exp(ci_upper) as ci_upper,
    covariate_year,
    covariate_mean,
    covariate_sd,
    areas_filled,
    r_hat,
    least(ess, ess_tail) as ess,
    is_converged,
    coalesce(note, case when not is_converged then 'The chains have not converged.' end) as note
from {{ ref('int_small_area_fits') }}
where level = 'coefficient'
order by all
