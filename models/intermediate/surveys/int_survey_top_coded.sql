-- Stacked years may be cut off at different ages, so each file is judged as well as the whole survey.
with respondents as (
    select
        survey,
        respondent,
        age,
        unnest([-1, respondent // 10000000000]) as part
    from {{ ref('int_survey_sample') }}
    where age is not null and last_age is null
),

ages as (
    select
        survey,
        part,
        age,
        count(*) as people,
        max(age) over (partition by survey, part) as top_age
    from respondents
    group by survey, part, age
),

-- Without a top code the oldest age is among the rarest. A survey with an age limit has as many at it as below it.
heaps as (
    select
        survey,
        part,
        top_age,
        sum(people) filter (age = top_age) as at_top,
        coalesce(sum(people) filter (age between top_age - 5 and top_age - 1), 0) / 5 as usual
    from ages
    where top_age >= 60
    group by survey, part, top_age
    having at_top >= 5 and at_top > greatest(1.5 * usual, usual + 4 * sqrt(usual))
)

select distinct
    respondents.survey,
    respondents.respondent,
    respondents.age
from respondents
inner join heaps
    on respondents.survey = heaps.survey and respondents.part = heaps.part and respondents.age = heaps.top_age
