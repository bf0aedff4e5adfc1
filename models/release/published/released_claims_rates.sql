select
    jurisdiction,
    condition,
    year,
    sex,
    age_from,
    age_to,
    age_group,
    measure,
    case_status,
    numerator,
    denominator,
    per,
    estimate,
    ci_lower,
    ci_upper,
    jurisdiction_count,
    is_pooled_age,
    is_suppressed,
    is_unreliable,
    note,
    warning,
    clustered_ci_lower,
    clustered_ci_upper
from {{ ref('claims_shown_rates') }}
where breakdown = 'all'
order by jurisdiction, condition, measure, case_status, year, sex, is_pooled_age, age_from, age_to
