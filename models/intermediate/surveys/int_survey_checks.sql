{{ config(post_hook="{{ epimart.report_messages() }}") }}

with quality as (
    select * from {{ ref('int_survey_data_quality') }}
),

variables as (
    select * from {{ ref('stg_survey_variables') }}
),

sizes as (
    select
        input_table,
        sum(row_count) filter (action = 'read') as rows_read,
        rows_read - coalesce(sum(row_count) filter (topic = 'filtered'), 0) as rows_included
    from quality
    group by input_table
),

losses as (
    select
        quality.input_table,
        quality.topic,
        sum(quality.row_count) as lost,
        -- Answers are recoded before respondents are filtered.
        lost / min(if(quality.topic like 'variable %', sizes.rows_read, sizes.rows_included)) as lost_share,
        first(
            format('{} ({} respondents, as in {})', quality.check_name, quality.row_count, quality.example_location)
            order by quality.row_count desc, quality.check_name asc
        ) as commonest
    from quality
    inner join sizes on quality.input_table = sizes.input_table
    where quality.topic != 'filtered'
    group by quality.input_table, quality.topic
),

lost_respondents as (
    select
        if(losses.lost_share > settings.max_unusable_share, 'error', 'warning') as severity,
        format(
            '{}: {} respondents ({:.1f}%) {}. Most often, {}. {}',
            losses.input_table, losses.lost, 100 * losses.lost_share,
            case losses.topic
                when 'unusable' then 'are set aside'
                when 'sex' then 'have the sex X'
                else 'have no value for the ' || losses.topic
            end,
            losses.commonest,
            if(
                severity = 'error',
                'Correct the survey or its recodes, or raise max_unusable_share.', 'data_quality lists them.'
            )
        ) as message
    from losses
    cross join {{ ref('settings') }} as settings
    where losses.topic != 'sex' or losses.lost_share > settings.max_unusable_share
),

nobody_included as (
    select
        input_table || ': the variable include is 1 for nobody. Correct its recodes.' as message
    from sizes
    where rows_included = 0
),

not_yes_or_no as (
    select
        format(
            'Study {}: {} in the survey {} must be 1, 0 or empty, but is also {}. Derive it in survey_recodes.',
            variables.needed_by, recoded.variable, recoded.survey,
            array_to_string(list_sort(list(distinct recoded.value))[:5], ', ')
        ) as message
    from {{ ref('int_survey_recoded_answers') }} as recoded
    inner join variables on recoded.survey = variables.survey and recoded.variable = variables.variable
    where variables.is_yes_no and recoded.value is not null and coalesce(recoded.number, -1) not in (0, 1)
    group by variables.needed_by, recoded.variable, recoded.survey
)

{{ epimart.finding('lost_respondents', 'severity') }}
union all
{{ epimart.finding('nobody_included', 'error') }}
union all
{{ epimart.finding('not_yes_or_no', 'error') }}
