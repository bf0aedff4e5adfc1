-- depends_on: {{ ref('survey_checks') }}

select
    survey,
    respondent,
    age,
    sex,
    weight,
    stratum,
    psu,
    household_id,
    area
from {{ ref('survey_sample') }}
where is_included and problem is null
