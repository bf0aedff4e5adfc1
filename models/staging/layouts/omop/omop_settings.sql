{{ config(enabled=var('input_layout', 'epimart') == 'omop', materialized='table') }}

select
    string_split(coalesce({{ epimart.list_setting('omop_stay_concepts') }}, '9201;262;8717'), ';')
        as omop_stay_concepts,
    string_split({{ epimart.list_setting('omop_condition_types') }}, ';') as omop_condition_types
