with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

tallies as (
    select
        study,
        problem,
        problem is null and new_case is null as has_unknown_onset,
        count(*) as respondents,
        min(respondent) as example
    from {{ ref('int_small_area_respondents') }}
    group by all
),

findings as (
    select
        studies.study,
        'rows read' as check_name,
        'read' as action,
        count(*) as respondents,
        null as example
    from studies
    inner join {{ ref('int_survey_respondents') }} as offered on studies.survey = offered.survey
    group by studies.study
    union all
    select
        study,
        'rows used' as check_name,
        'used' as action,
        if(problem is null, respondents, 0) as respondents,
        null as example
    from tallies
    union all
    select
        study,
        problem as check_name,
        'set aside' as action,
        respondents,
        example
    from tallies
    where problem is not null
    union all
    select
        tallies.study,
        'age at diagnosis is unknown or above the age' as check_name,
        'kept' as action,
        tallies.respondents,
        tallies.example
    from tallies
    inner join studies on tallies.study = studies.study
    where tallies.has_unknown_onset and studies.age_at_diagnosis is not null
),

totals as (
    select
        study,
        check_name,
        action,
        cast(sum(respondents) as bigint) as row_count,
        min(example) as respondent
    from findings
    group by all
)

select
    format('surveys/{} in study {}', studies.survey, studies.study) as input_table,
    totals.check_name,
    totals.row_count,
    totals.action,
    answers.file || ', record ' || (totals.respondent % 10000000000) as example_location,
    studies.study
from totals
inner join studies on totals.study = studies.study
left join {{ ref('int_survey_answers') }} as answers
    on studies.survey = answers.survey and totals.respondent = answers.respondent
