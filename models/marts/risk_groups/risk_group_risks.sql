select
    study,
    risk_group,
    respondents,
    respondent_cases,
    100 as per,
    estimate,
    se,
    ci_lower,
    ci_upper,
    nullif(concat_ws(' ', {{ epimart.risk_group_warning('results', has_sex=false) }}, note), '') as note
from {{ ref('int_risk_group_results') }} as results
where result = 'risks'
order by study, term
