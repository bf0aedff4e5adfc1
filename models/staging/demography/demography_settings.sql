{{ config(materialized='table') }}

select
    {{ epimart.choice_setting('life_table_closure', 'hsieh', ['hsieh', 'constant_hazard']) }} as life_table_closure,
    {{ epimart.integer_setting('forecast_years', 5, 1, 50) }} as forecast_years,
    {{ epimart.number_setting('forecast_incidence_change', 0, -100, 100) }} as forecast_incidence_change,
    {{ epimart.number_setting('forecast_mortality_change', 0, -100, 100) }} as forecast_mortality_change,
    {{ epimart.flag_setting('forecast_truncate', false) }} as forecast_truncate
