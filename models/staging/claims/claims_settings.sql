{{ config(materialized='table') }}

select
    {{ epimart.list_setting('conditions') }} as conditions,
    {{ epimart.integer_setting('year_start_month', 4, 1, 12) }} as year_start_month,
    {{ epimart.integer_setting('first_year', none, 1800, 2999) }} as first_year,
    {{ epimart.integer_setting('last_year', none, 1800, 2999) }} as last_year,
    {{ epimart.integer_setting('run_in_years', 3, 0, 100) }} as run_in_years,
    {{ epimart.flag_setting('comorbidity_icd10_only', false) }} as comorbidity_icd10_only,
    {{ epimart.text_setting('standard_population', 'canada_1991') }} as standard_population,
    {{ epimart.choice_setting(
        'interval_method', 'anderson_rosenberg', ['anderson_rosenberg', 'fay_feuer', 'tiwari']
    ) }} as interval_method
