{{ config(materialized='table') }}

select
    {{ epimart.choice_setting('input_layout', 'epimart', ['epimart', 'cms_synpuf', 'omop']) }} as input_layout
