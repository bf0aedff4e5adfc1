select
    study,
    size,
    variables,
    entry_p_value,
    entry_log10_p_value,
    risk_groups,
    outcomes_per_variable,
    sparse_groups_percent,
    max_rse_percent,
    modifiable_variables,
    auc,
    household_correlation,
    is_initial,
    is_final,
    false as is_suppressed,
    note
from {{ ref('risk_group_models') }}
order by all
