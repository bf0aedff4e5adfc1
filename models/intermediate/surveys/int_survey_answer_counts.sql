{{ config(materialized='view') }}

with answers as (
    select * from {{ ref('int_survey_answers') }}
),

variables as (
    select * from {{ ref('stg_survey_variables') }}
),

-- Weights and identifiers that are used as they stand have too many values to list, and no rules to meet.
listed as (
    select
        answers.survey,
        answers.respondent,
        variables.variable,
        case variables.variable
            {% for variable in epimart.survey_design_variables() %}
                when '{{ variable }}' then answers."{{ variable }}"
            {% endfor %}
            else answers.answers[variables.slot]
        end as answer
    from answers
    inner join variables on answers.survey = variables.survey
    where variables.slot is not null or (variables.is_design and variables.has_rules)
)

select
    survey,
    variable,
    answer,
    count(*) as respondents,
    min(respondent) as first_respondent
from listed
group by survey, variable, answer
