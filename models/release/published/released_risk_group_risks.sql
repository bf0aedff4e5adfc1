select
    study,
    risk_group,
    per,
    estimate,
    se,
    ci_lower,
    ci_upper,
    false as is_suppressed,
    {{ epimart.is_imprecise('estimate', 'se') }} as is_unreliable,
    note
from {{ ref('risk_group_risks') }}
cross join {{ ref('disclosure_settings') }} as settings
order by all
