select
    study,
    term,
    variable,
    category,
    is_reference,
    coefficient,
    se,
    odds_ratio,
    ci_lower,
    ci_upper,
    p_value,
    false as is_suppressed,
    note
from {{ ref('risk_group_coefficients') }}
order by all
