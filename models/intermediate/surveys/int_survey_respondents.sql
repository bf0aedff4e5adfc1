{{ config(materialized='view') }}

-- depends_on: {{ ref('int_survey_checks') }}

select
    survey,
    respondent,
    age,
    sex,
    weight,
    pooling_factor,
    stratum,
    psu,
    household_id,
    area
from {{ ref('int_survey_sample') }}
where is_included and problem is null
