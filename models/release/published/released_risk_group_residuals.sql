-- Enough for the plot of residuals. With the group's size or observed prevalence, they would give back its cases.
select
    study,
    size,
    risk_group,
    is_final,
    per,
    fitted,
    if({{ epimart.is_small('respondents') }}, null, round(residual, 1)) as residual,
    {{ epimart.is_small('respondents') }} as is_suppressed
from {{ ref('risk_group_residuals') }}
cross join {{ ref('disclosure_settings') }} as settings
order by all
