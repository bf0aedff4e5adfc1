select
    study,
    model,
    measure,
    g,
    p,
    d,
    bayesian_p_value,
    r_hat as max_r_hat,
    ess as min_ess,
    is_converged,
    iterations,
    is_selected,
    nullif(concat_ws(
        ' ',
        case when not is_converged then 'The chains have not converged.' end,
        case when bayesian_p_value not between 0.1 and 0.9 then 'The Bayesian p-value is outside 0.1 to 0.9.' end,
        note
    ), '') as note,
    elpd_loo,
    elpd_difference,
    elpd_difference_se,
    max_pareto_k
from {{ ref('int_small_area_fits') }}
where level = 'model'
order by all
