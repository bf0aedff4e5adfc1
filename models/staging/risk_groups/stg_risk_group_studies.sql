{{ config(materialized='table') }}

select
    study,
    survey,
    geography,
    lower(outcome) as outcome,
    coalesce(condition, outcome) as condition,
    {{ epimart.rising_numbers('age_bands', whole=true) }} as age_bands,
    {{ epimart.split_list('candidates') }} as candidates,
    coalesce(lower(variance), 'design') as variance,
    {{ epimart.split_list('final_variables') }} as final_variables,
    lower(medication) as medication,
    lower(hba1c) as hba1c,
    lower(subsample_weight) as subsample_weight,
    year,
    coalesce(lower(population_from), 'area_population') as population_from,
    coalesce(survey_years, 1) as survey_years
from {{ epimart.input_table('risk_group_studies') }}
