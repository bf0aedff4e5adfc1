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
    note
from {{ ref('risk_group_results') }}
where result = 'risks'
order by study, term
