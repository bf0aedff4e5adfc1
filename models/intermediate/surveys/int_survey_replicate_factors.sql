{{ config(materialized='view') }}

-- As multiples of the weight, replicates follow it when years are pooled, and serve a subsample's weight too.
select
    answers.survey,
    answers.respondent,
    list_transform(
        answers.replicates, lambda one: cast(one * sampled.pooling_factor / sampled.weight as float)  -- noqa: RF02
    ) as factors
from {{ ref('int_survey_answers') }} as answers
inner join {{ ref('int_survey_sample') }} as sampled
    on answers.survey = sampled.survey and answers.respondent = sampled.respondent
semi join {{ ref('int_survey_replicates') }} as designs on answers.survey = designs.survey and designs.is_used
where sampled.is_included and sampled.problem is null and sampled.weight > 0
