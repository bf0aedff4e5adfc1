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
    standard_population,
    per,
    is_suppressed,
    estimate,
    se,
    ci_lower,
    ci_upper,
    rounded_to,
    numerator,
    denominator,
    jurisdiction_count,
    is_unreliable,
    note,
    warning
from {{ ref('claims_shown_standardized_rates') }}
where {{ epimart.is_subgroup() }}
order by jurisdiction, breakdown, condition, measure, case_status, year, sex, age_from, subgroup
