select
    risks.study,
    risks.risk_group,
    risks.per,
    risks.estimate,
    risks.se,
    risks.ci_lower,
    risks.ci_upper,
    false as is_suppressed,
    {{ epimart.is_imprecise('estimate', 'se') }}
    or {{ epimart.risk_group_warning('risks', has_sex=false) }} is not null as is_unreliable,
    risks.note
from {{ ref('risk_group_risks') }} as risks
cross join {{ ref('disclosure_settings') }} as settings
order by all
