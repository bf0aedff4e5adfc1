{{ config(materialized='table') }}

select
    {{ epimart.number_setting('confidence_level', 0.95, 0, 1, exclusive=true) }} as confidence_level,
    {{ epimart.number_setting('max_unusable_share', 0.2, 0, 1) }} as max_unusable_share,
    {{ epimart.integer_setting('random_seed', 2009, 0, 2147483647) }} as random_seed
