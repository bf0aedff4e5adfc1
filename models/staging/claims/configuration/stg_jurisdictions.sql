{{ config(materialized='table') }}

{{ epimart.configuration_table('jurisdictions', ['jurisdiction'], ['icd10_start_year', 'icd9_procedure_system']) }}
