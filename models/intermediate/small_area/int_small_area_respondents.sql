-- depends_on: {{ ref('int_small_area_population_checks') }}

{% set positions = range(1, epimart.small_area_limits().class_variables + 1) %}

with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

respondents as (
    select * from {{ ref('int_survey_respondents') }}
),

answers as (
    select * from {{ ref('int_survey_values') }}
),

studies_with_sex_x as (
    select distinct studies.study
    from {{ ref('int_small_area_population') }} as population
    inner join studies on population.study = studies.study
    where population.categories[list_position(studies.class_variables, 'sex')] = 'x'
),

top_coded as (
    select
        warned.study,
        oldest.respondent
    from {{ ref('int_survey_warnings') }} as warned
    inner join studies on warned.study = studies.study
    inner join {{ ref('int_survey_top_coded') }} as oldest on studies.survey = oldest.survey
    where warned.touches = 'onset'
),

-- A role is the outcome (-1), the age at diagnosis (0), or a place among the class variables.
roles as (
    select
        study,
        survey,
        unnest([outcome, age_at_diagnosis] || class_variables) as variable,
        unnest(range(-1, len(class_variables) + 1)) as role
    from studies
),

answered as (
    select
        roles.study,
        answers.respondent,
        max(answers.number) filter (roles.role = -1) = 1 as is_case,
        max(answers.number) filter (roles.role = 0 and answers.number >= 0) as age_at_diagnosis,
        [
            {% for position in positions %}
                max(lower(answers.value)) filter (roles.role = {{ position }}){{ ',' if not loop.last }}
            {% endfor %}
        ] as categories
    from answers
    inner join roles on answers.survey = roles.survey and answers.variable = roles.variable
    group by roles.study, answers.respondent
)

select
    studies.study,
    respondents.respondent,
    respondents.area,
    respondents.weight,
    respondents.stratum,
    respondents.psu,
    {{ epimart.band_of('respondents.age', 'studies.bands') }} as age_from,
    list_slice(answered.categories, 1, len(studies.class_variables)) as categories,
    answered.is_case,
    -- Both ages are whole years, so a difference of 1 is as likely to be within the past year as not.
    case
        when not answered.is_case then 0
        -- All of them, since keeping only the cases that are surely old would bias the share that is new.
        when top_coded.respondent is not null then null
        when floor(answered.age_at_diagnosis) = respondents.age then 1
        when floor(answered.age_at_diagnosis) = respondents.age - 1 then 0.5
        when answered.age_at_diagnosis < respondents.age then 0
    end as new_case,
    case
        when respondents.age < studies.bands[1] then 'younger than the first age band'
        when answered.is_case is null then 'outcome is unknown'
        when respondents.area is null then 'area is missing'
        when list_count(answered.categories) < len(studies.class_variables) then 'a class variable is missing'
        when respondents.sex = 'X' and list_contains(studies.class_variables, 'sex')
            and studies_with_sex_x.study is null then 'sex is X, for which there is no population'
    end as problem
from studies
inner join respondents on studies.survey = respondents.survey
left join answered on studies.study = answered.study and respondents.respondent = answered.respondent
left join top_coded on studies.study = top_coded.study and respondents.respondent = top_coded.respondent
left join studies_with_sex_x on studies.study = studies_with_sex_x.study
