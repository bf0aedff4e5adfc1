{{ config(post_hook="{{ epimart.report_messages() }}") }}

with quality as (
    select * from {{ ref('int_survey_data_quality') }}
),

variables as (
    select * from {{ ref('stg_survey_variables') }}
),

sampled as (
    select * from {{ ref('int_survey_sample') }}
),

banded as (
    select study, survey, age_bands as bands, null as age_at_diagnosis, survey_years
    from {{ ref('stg_risk_group_studies') }}
    union all
    select study, survey, bands, age_at_diagnosis, survey_years
    from {{ ref('stg_small_area_studies') }}
    union all
    select
        variables.needed_by as study,
        corrections.survey,
        {{ epimart.rising_numbers('corrections.age_bands', whole=true) }} as bands,
        null as age_at_diagnosis,
        1 as survey_years
    from {{ ref('stg_survey_bmi_corrections') }} as corrections
    inner join variables on corrections.survey = variables.survey and lower(corrections.variable) = variables.variable
),

age_groups as (
    select distinct
        survey,
        age,
        last_age,
        {{ epimart.age_group_label('age', 'nullif(last_age, 999)') }} as label
    from sampled
    where is_included and problem is null and last_age is not null
),

cycles as (
    select
        survey,
        cycle,
        min(pooling_factor) as factor,
        sum(weight / pooling_factor) as total
    from sampled
    where cycle != '' and weight > 0
    group by survey, cycle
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
            losses.commonest || coalesce((
                select
                    '. An age is written ' || min(sampled.unread_age)
                    || ', which needs a recode to a number or a group'
                from sampled
                where losses.topic = 'unusable' and losses.input_table = 'surveys/' || sampled.survey
                    and sampled.is_included
            ), ''),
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
),

unnested_age_group as (
    select
        banded.study,
        format(
            'surveys/{} has the ages {}, which do not nest in the bands {}. Change age_bands',
            banded.survey, min(age_groups.label), banded.bands
        ) as fault
    from banded
    inner join age_groups on banded.survey = age_groups.survey
    where list_has_any(banded.bands, range(age_groups.age + 1, age_groups.last_age + 1))
    group by banded.study, banded.survey, banded.bands
),

onset_in_age_group as (
    select
        banded.study,
        format(
            'surveys/{} has ages in groups, such as {}, which cannot tell new cases from old ones. '
            || 'Leave age_at_diagnosis empty', banded.survey, min(age_groups.label)
        ) as fault
    from banded
    inner join age_groups on banded.survey = age_groups.survey
    where banded.age_at_diagnosis is not null
    group by banded.study, banded.survey
),

divided_twice as (
    select
        banded.study,
        'pool_by in survey_options has rescaled its weights to one year. Leave survey_years empty' as fault
    from banded
    semi join cycles on banded.survey = cycles.survey
    where banded.survey_years > 1
),

pooled_years as (
    select
        max(cycles.total) > 1.5 * min(cycles.total) and coalesce(min(options.pooling), '') != 'same_total' as is_uneven,
        format(
            'surveys/{} pools {} years, whose weights are multiplied by {}.{}', cycles.survey, count(*),
            array_to_string(list(format('{:.3g} ({})', cycles.factor, cycles.cycle) order by cycles.cycle)[:12], ', '),
            if(
                is_uneven,
                format(
                    ' The weights of {} add up to {:.3g} times those of {}. If both stand for the same people, '
                    || 'give the pooling same_total in survey_options.',
                    arg_max(cycles.cycle, cycles.total), max(cycles.total) / min(cycles.total),
                    arg_min(cycles.cycle, cycles.total)
                ),
                ''
            )
        ) as message
    from cycles
    inner join {{ ref('stg_survey_options') }} as options on cycles.survey = options.survey
    group by cycles.survey
)

{{ epimart.finding('lost_respondents', 'severity') }}
union all
{{ epimart.finding('nobody_included', 'error') }}
union all
{{ epimart.finding('not_yes_or_no', 'error') }}
union all
{{ epimart.study_error('unnested_age_group') }}
union all
{{ epimart.study_error('onset_in_age_group') }}
union all
{{ epimart.study_error('divided_twice') }}
union all
{{ epimart.finding('pooled_years', "if(is_uneven, 'warning', 'info')") }}
