select
    study,
    variable,
    category,
    term,
    is_reference,
    respondents,
    respondent_cases,
    coefficient,
    se,
    odds_ratio,
    ci_lower,
    ci_upper,
    p_value,
    note
from {{ ref('int_risk_group_results') }}
where result = 'coefficients'
order by study, term
