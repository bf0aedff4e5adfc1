{{ config(materialized='view') }}

with variables as (
    select * from {{ ref('stg_survey_variables') }}
),

answers as (
    select
        answers.survey,
        answers.respondent,
        variables.variable,
        answers.answers[variables.slot] as answer
    from {{ ref('int_survey_answers') }} as answers
    inner join variables on answers.survey = variables.survey
    where variables.slot is not null
),

design_values as (
    select
        sampled.survey,
        sampled.respondent,
        variables.variable,
        case variables.variable
            {% for variable in epimart.survey_design_variables() if variable != 'include' %}
                when '{{ variable }}' then cast(sampled.{{ variable }} as text)
            {% endfor %}
        end as value
    from {{ ref('int_survey_sample') }} as sampled
    inner join variables on sampled.survey = variables.survey
    where variables.is_design and variables.needed_by is not null
)

select
    answers.survey,
    answers.respondent,
    answers.variable,
    recoded.value,
    recoded.number
from answers
inner join {{ ref('int_survey_recoded_answers') }} as recoded
    on answers.survey = recoded.survey and answers.variable = recoded.variable and answers.answer = recoded.answer
union all
select
    *,
    {{ epimart.finite_number('value') }} as number
from design_values
