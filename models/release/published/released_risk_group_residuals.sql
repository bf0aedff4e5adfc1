-- Enough for the plot of residuals. With the group's size or observed prevalence, they would give back its cases.
select
    residuals.study,
    residuals.size,
    residuals.risk_group,
    residuals.is_final,
    residuals.per,
    residuals.fitted,
    if({{ epimart.is_small('respondents') }}, null, round(residuals.residual, 1)) as residual,
    {{ epimart.is_small('respondents') }} as is_suppressed
from {{ ref('risk_group_residuals') }} as residuals
cross join {{ ref('disclosure_settings') }} as settings
order by all
