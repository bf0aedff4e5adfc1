with sampled as (
    select
        survey,
        case when not is_included then 'left out by the variable include' else problem end as reason,
        is_included,
        weight = 0 as has_no_weight,
        sex = 'X' as has_other_sex,
        count(*) as respondents,
        min(respondent) as example
    from {{ ref('int_survey_sample') }}
    group by all
),

unrecoded as (
    select
        recoded.*,
        list_zip(variables.sources, string_split(recoded.answer, chr(31))) as pairs
    from {{ ref('int_survey_recoded_answers') }} as recoded
    inner join {{ ref('stg_survey_variables') }} as variables
        on recoded.survey = variables.survey and recoded.variable = variables.variable
    where recoded.is_unrecoded
),

ranked as (
    select
        *,
        array_to_string(
            list_transform(
                pairs,
                lambda pair: pair[1] || ' = '
                || coalesce(nullif(replace(pair[2], chr(30), '(no column)'), ''), '(empty)')
            ),
            ', '
        ) as described,
        row_number() over (partition by survey, variable order by respondents desc, answer asc) as place
    from unrecoded
),

findings as (
    select
        survey,
        'rows read' as check_name,
        'read' as action,
        count(*) as respondents,
        null as example,
        null as topic
    from {{ ref('int_survey_answers') }}
    group by survey
    union all
    select
        survey,
        'rows used' as check_name,
        'used' as action,
        if(reason is null, respondents, 0) as respondents,
        null as example,
        null as topic
    from sampled
    union all
    select
        survey,
        reason,
        'set aside' as action,
        respondents,
        example,
        if(is_included, 'unusable', 'filtered') as topic
    from sampled
    where reason is not null
    union all
    select
        survey,
        'weight is 0 or missing' as check_name,
        'kept' as action,
        respondents,
        example,
        null as topic
    from sampled
    where reason is null and has_no_weight
    union all
    select
        survey,
        'sex is neither F nor M' as check_name,
        'kept' as action,
        respondents,
        example,
        'sex' as topic
    from sampled
    where reason is null and has_other_sex
    union all
    select
        survey,
        variable || ' is missing, as no recode covers ' || if(place <= 50, described, 'further answers') as check_name,
        'kept' as action,
        respondents,
        first_respondent,
        'variable ' || variable as topic
    from ranked
    union all
    select
        survey,
        variable || ' is missing, as deprivation_scores lacks the place' as check_name,
        'kept' as action,
        1 as respondents,
        respondent,
        'variable ' || variable as topic
    from {{ ref('int_survey_deprivation_fifths') }}
    where fifth is null
    union all
    select
        survey,
        variable || ' is missing, as nobody of that age and sex has both BMIs' as check_name,
        'kept' as action,
        1 as respondents,
        respondent,
        'variable ' || variable as topic
    from {{ ref('int_survey_corrected_bmi') }}
    where bmi is null and age_from is not null
),

totals as (
    select
        survey,
        check_name,
        action,
        topic,
        cast(sum(respondents) as bigint) as row_count,
        min(example) as respondent
    from findings
    group by all
)

select
    'surveys/' || totals.survey as input_table,
    totals.check_name,
    totals.row_count,
    totals.action,
    answers.file || ', record ' || (totals.respondent % 10000000000) as example_location,
    totals.topic
from totals
left join {{ ref('int_survey_answers') }} as answers
    on totals.survey = answers.survey and totals.respondent = answers.respondent
