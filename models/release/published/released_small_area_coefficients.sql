select
    study,
    model,
    measure,
    covariate,
    is_selected,
    coefficient,
    se,
    odds_ratio,
    ci_lower,
    ci_upper,
    covariate_year,
    covariate_mean,
    covariate_sd,
    areas_filled,
    r_hat,
    ess,
    is_converged,
    false as is_suppressed,
    note
from {{ ref('small_area_coefficients') }}
order by all
