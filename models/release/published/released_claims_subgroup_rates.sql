select
    jurisdiction,
    breakdown,
    subgroup,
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
    warning
from {{ ref('claims_shown_rates') }}
where {{ epimart.is_subgroup() }}
order by jurisdiction, breakdown, condition, measure, case_status, year, sex, age_from, age_to, subgroup
