{{ config(materialized='table') }}

select
    {{ epimart.choice_setting('input_layout', 'epimart', ['epimart', 'cms_synpuf', 'omop']) }} as input_layout,
    {{ epimart.text_setting('input_encoding', none) }} as input_encoding,
    {{ epimart.choice_setting('date_order', 'auto', ['auto', 'day_first', 'month_first', 'year_first']) }}
        as date_order,
    {{ epimart.choice_setting('decimal_mark', 'auto', ['auto', 'point', 'comma']) }} as decimal_mark,
    {{ epimart.integer_setting('two_digit_years_from', none, 1850, 2100) }} as two_digit_years_from,
    {{ epimart.flag_setting('inspect_all_rows', false) }} as inspect_all_rows,
    {{ epimart.input_models_setting() }} as input_models
