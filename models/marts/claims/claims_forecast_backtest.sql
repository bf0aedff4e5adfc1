select
    jurisdiction,
    condition,
    year,
    sex,
    base_year,
    jurisdiction_count,
    observed_cases,
    forecast_cases,
    ci_lower,
    ci_upper,
    observed_cases between ci_lower and ci_upper as is_within_interval,
    forecast_error_percent,
    trend_cases,
    trend_error_percent,
    note
from {{ ref('int_backtest_cases') }}
order by jurisdiction, condition, year, sex
