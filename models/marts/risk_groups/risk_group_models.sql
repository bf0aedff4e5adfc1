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
    note
from {{ ref('int_risk_group_results') }}
where result = 'models'
order by study, size
