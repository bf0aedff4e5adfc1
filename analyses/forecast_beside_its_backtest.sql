-- How many cases should we plan for, and how far off was this method the last time it could be checked?
with forecasts as (
    select * from {{ ref('claims_forecasts') }}
    where jurisdiction = 'all' and sex = 'all' and age_to is null
    qualify row_number() over (partition by condition, scenario order by year desc, age_from asc) = 1
),

backtests as (
    select * from {{ ref('claims_forecast_backtest') }}
    where jurisdiction = 'all' and sex = 'all'
    qualify year = max(year) over (partition by condition)
)

select
    forecasts.condition,
    forecasts.scenario,
    forecasts.year,
    round(forecasts.prevalent_cases, -2) as prevalent_cases,
    round(forecasts.ci_lower, -2) as ci_lower,
    round(forecasts.ci_upper, -2) as ci_upper,
    round(backtests.forecast_error_percent, 1) as past_error_percent,
    round(backtests.trend_error_percent, 1) as straight_line_error_percent
from forecasts
left join backtests on forecasts.condition = backtests.condition
order by forecasts.condition, forecasts.scenario
