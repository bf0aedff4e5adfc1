select
    study,
    model,
    measure,
    g,
    p,
    d,
    bayesian_p_value,
    max_r_hat,
    min_ess,
    is_converged,
    iterations,
    is_selected,
    false as is_suppressed,
    note,
    elpd_loo,
    elpd_difference,
    elpd_difference_se,
    max_pareto_k
from {{ ref('small_area_models') }}
order by all
