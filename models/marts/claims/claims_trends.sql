select
    {{ epimart.key_columns(apart_from=['year', 'measure', 'case_status']) }},
    age_group,
    measure,
    case_status,
    statistic,
    first_year,
    last_year,
    estimate,
    ci_lower,
    ci_upper,
    fitted_first_rate,
    fitted_last_rate,
    per,
    joinpoints,
    years_fitted,
    note,
    warning
from {{ ref('int_joinpoint_fits') }}
order by jurisdiction, condition, measure, case_status, sex, age_from, statistic, first_year
