{% set rounds = var('release_policy', none) == 'random_rounding' %}

select
    {{ epimart.choice_setting('release_policy', 'suppression', ['suppression', 'random_rounding']) }} as release_policy,
    {{ epimart.integer_setting('suppress_below', 10 if rounds else 6, 1, 1000) }} as suppress_below,
    {{ epimart.flag_setting('pool_children', true) }} as pool_children,
    {{ epimart.flag_setting('protect_across_conditions', true) }} as protect_across_conditions,
    {{ epimart.flag_setting('protect_small_groups', true) }} as protect_small_groups,
    {{ epimart.choice_setting('audit_method', 'alternatives', ['alternatives', 'linear_programs']) }} as audit_method,
    {{ epimart.integer_setting('unreliable_below', 12, 0, 1000000) }} as unreliable_below,
    {{ epimart.number_setting('unreliable_rse_percent', 30, 0, 1000) }} as unreliable_rse_percent
