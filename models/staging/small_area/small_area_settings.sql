{{ config(materialized='table') }}

select
    {{ epimart.text_setting('small_area_standard_population', 'us_2000') }} as small_area_standard_population,
    {{ epimart.integer_setting('small_area_chains', 4, 2, 8) }} as small_area_chains,
    {{ epimart.integer_setting('small_area_warmup', 150, 50, 100000) }} as small_area_warmup,
    {{ epimart.integer_setting('small_area_max_iterations', 16000, 20, 1000000) }} as small_area_max_iterations,
    {{ epimart.number_setting('small_area_max_r_hat', 1.01, 1.005, 1.2) }} as small_area_max_r_hat,
    {{ epimart.integer_setting('small_area_min_ess', 400, 50, 10000) }} as small_area_min_ess,
    {{ epimart.number_setting('small_area_prior_diagonal', 1, 0.001, 100) }} as small_area_prior_diagonal,
    {{ epimart.number_setting('small_area_prior_off_diagonal', 0.001, 0, 100) }} as small_area_prior_off_diagonal,
    {{ epimart.number_setting('small_area_prior_df', none, 1, 1000) }} as small_area_prior_df
