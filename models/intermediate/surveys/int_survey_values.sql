{{ config(materialized='view') }}

select
    survey,
    respondent,
    variable,
    value,
    number
from {{ ref('int_survey_recoded_values') }}
where value is not null
union all
select
    survey,
    respondent,
    variable,
    value,
    bmi
from {{ ref('int_survey_corrected_bmi') }}
where value is not null
union all
select
    survey,
    respondent,
    variable,
    cast(fifth as text) as value,
    fifth
from {{ ref('int_survey_deprivation_fifths') }}
where fifth is not null
