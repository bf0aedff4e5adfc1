select
    study,
    size,
    risk_group,
    is_final,
    respondents,
    respondent_cases,
    100 as per,
    observed,
    fitted,
    residual
from {{ ref('int_risk_group_results') }}
where result = 'residuals'
order by study, size, term
