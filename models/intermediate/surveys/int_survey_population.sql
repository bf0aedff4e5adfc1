-- depends_on: {{ ref('int_survey_population_checks') }}

with studies as (
    select 'risk_groups' as method, study, survey, survey_years, age_bands as bands, ['sex'] as variables
    from {{ ref('stg_risk_group_studies') }}
    where population_from = 'survey'
    union all
    select 'small_area' as method, study, survey, survey_years, bands, class_variables as variables
    from {{ ref('stg_small_area_studies') }}
    where population_from = 'survey'
),

answered as (
    select
        studies.method,
        studies.study,
        answers.respondent,
        list(lower(answers.value) order by list_position(studies.variables, answers.variable)) as categories
    from studies
    inner join {{ ref('int_survey_values') }} as answers
        on studies.survey = answers.survey and list_contains(studies.variables, answers.variable)
    where not (answers.variable = 'sex' and answers.value = 'X')
    group by studies.method, studies.study, answers.respondent
),

-- Those whose outcome is unknown count too. An exact sum does not depend on the order of the rows.
cells as (
    select
        studies.method,
        studies.study,
        respondents.area,
        {{ epimart.band_of('respondents.age', 'studies.bands') }} as age_from,
        studies.bands[list_position(studies.bands, age_from) + 1] - 1 as age_to,
        case
            when studies.variables = [] then []
            when len(answered.categories) = len(studies.variables) then answered.categories
        end as categories,
        sum(cast(respondents.weight / studies.survey_years as decimal(38, 8))) as people
    from studies
    inner join {{ ref('int_survey_respondents') }} as respondents on studies.survey = respondents.survey
    left join answered
        on studies.method = answered.method and studies.study = answered.study
            and respondents.respondent = answered.respondent
    where respondents.area is not null and respondents.age >= studies.bands[1]
    group by all
)

-- People of unknown class are shared out as the others of their area and age are.
select
    method,
    study,
    area,
    age_from,
    age_to,
    categories,
    cast(people as double) * sum(people) over same_age
    / nullif(sum(people) filter (where categories is not null) over same_age, 0) as shared_people,
    coalesce(shared_people, 0) as population
from cells
window same_age as (partition by method, study, area, age_from)
qualify categories is not null
