{{ config(materialized='table') }}

with own as (
    select * from {{ epimart.input_table('survey_recodes') }}
),

options as (
    select * from {{ epimart.input_table('survey_options') }}
),

shipped as (
    select * from {{ ref('survey_recodes') }}
),

-- A shipped recoding reaches a survey only through survey_options, never by a likeness of names.
offered as (
    select
        own.*,
        1 as precedence
    from own
    union all by name
    select
        own.* replace (options.survey as survey),
        2 as precedence
    from options inner join own on options.recoding = own.survey
    union all by name
    select
        shipped.* replace (options.survey as survey),
        3 as precedence
    from options inner join shipped on options.recoding = shipped.survey
)

select
    survey,
    lower(variable) as variable,
    rule,
    lower(source) as source,
    {{ epimart.split_list('answers') }} as answers,
    at_least,
    at_most,
    below,
    value,
    multiplier
from offered
qualify precedence = min(precedence) over (partition by survey, lower(variable))
