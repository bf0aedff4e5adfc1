{{ config(materialized='table') }}

select
    {{ epimart.number_setting('risk_group_entry_level', 0.05, 0, 1, exclusive=true) }} as risk_group_entry_level,
    {{ epimart.number_setting('risk_group_min_outcomes', 10, 0, 1000000) }} as risk_group_min_outcomes,
    {{ epimart.integer_setting('risk_group_sparse_below', 5, 1, 1000000) }} as risk_group_sparse_below,
    {{ epimart.number_setting('risk_group_max_sparse_percent', 5, 0, 100) }} as risk_group_max_sparse_percent,
    {{ epimart.number_setting('risk_group_max_rse_percent', 30, 0, 1000) }} as risk_group_max_rse_percent,
    {{ epimart.integer_setting('risk_group_min_modifiable', 1, 0, 30) }} as risk_group_min_modifiable,
    {{ epimart.number_setting('risk_group_fit_level', 0.05, 0, 1, exclusive=true) }} as risk_group_fit_level,
    {{ epimart.number_setting('risk_group_residual_limit', 2, 0, 100) }} as risk_group_residual_limit,
    {{ epimart.number_setting('risk_group_residual_margin_percent', 5, 0, 100) }}
        as risk_group_residual_margin_percent,
    {{ epimart.number_setting('risk_group_similarity_percent', 1, 0, 100) }} as risk_group_similarity_percent,
    {{ epimart.number_setting('risk_group_precision_percent', 20, 0, 100) }} as risk_group_precision_percent,
    {{ epimart.number_setting('risk_group_precision_areas_percent', 50, 50, 100) }}
        as risk_group_precision_areas_percent,
    {{ epimart.choice_setting('risk_group_design_df', 'residual', ['residual', 'design', 'infinite']) }}
        as risk_group_design_df,
    {{ epimart.flag_setting('risk_group_split_ages', false) }} as risk_group_split_ages,
    {{ epimart.integer_setting('risk_group_adjustment_age', 45, 0, 120) }} as risk_group_adjustment_age,
    {{ epimart.number_setting('risk_group_hba1c_threshold', 6.5, 0, 200) }} as risk_group_hba1c_threshold
