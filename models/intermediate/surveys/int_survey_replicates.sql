{{ config(post_hook="{{ epimart.report_messages() }}") }}

with respondents as (
    select
        answers.survey,
        answers.file || ', record ' || (answers.respondent % 10000000000) as place,
        sampled.weight / sampled.pooling_factor as own_weight,
        len(answers.replicates) as replicates,
        coalesce(
            isfinite(list_sum(answers.replicates)) and list_count(answers.replicates) = len(answers.replicates), false
        ) as is_whole,
        list_avg(answers.replicates) as mean_weight,
        len(list_filter(answers.replicates, lambda one: one = 0)) as zeros,  -- noqa: RF02
        list_sum(list_transform(answers.replicates, lambda one: (one / own_weight - 1) ^ 2)) as swing  -- noqa: RF02
    from {{ ref('int_survey_answers') }} as answers
    inner join {{ ref('int_survey_sample') }} as sampled
        on answers.survey = sampled.survey and answers.respondent = sampled.respondent
    where sampled.is_included and sampled.problem is null and sampled.weight > 0 and answers.survey in (
            select given.survey from {{ ref('int_survey_answers') }} as given
            where given.replicates is not null
        )
),

-- In every method, a respondent's swing times the right scale is about 1. That tells the method, or checks it.
surveys as (
    select
        survey,
        max(replicates) as size,
        min(replicates) as least_size,
        count(*) filter (not is_whole) as lacking,
        min(place) filter (not is_whole) as first_lacking,
        sum(mean_weight) / sum(own_weight) as over_weight,
        avg(swing) as mean_swing,
        case
            when bool_and(zeros = 1) and abs(mean_swing * (size - 1) / size - 1) < 0.05 then 'jackknife'
            when mean_swing / size not between 0.8 and 1.5 then null
            when abs(avg(zeros) / size - 0.5) < 0.02 and mean_swing / size < 1.1 then 'brr'
            when avg(zeros) / size between 0.25 and 0.48 then 'bootstrap'
        end as likely_method
    from respondents
    group by survey
),

designs as (
    select
        surveys.*,
        coalesce(options.replicate_weights, options.replicate_method) is not null
        or options.replicate_scales != [] as is_stated,
        coalesce(
            options.replicate_method, if(options.replicate_scales != [], 'other', surveys.likely_method)
        ) as method,
        options.replicate_method is null and method != 'other' as is_inferred,
        coalesce(options.replicate_center = 'estimate', false) as is_centered_on_estimate,
        case
            when len(options.replicate_scales) > 1 then options.replicate_scales
            else list_resize(cast([] as double[]), surveys.size, coalesce(
                    options.replicate_scales[1],
                    case method
                        when 'bootstrap' then 1 / (surveys.size - 1)
                        when 'jackknife' then (surveys.size - 1) / surveys.size
                        when 'sdr' then 4 / surveys.size
                        else 1 / surveys.size / (1 - coalesce(options.fay_factor, 0)) ^ 2
                    end
                ))
        end as scales,
        case
            when surveys.lacking > 0
                then format(
                        'are empty or no numbers for {} respondents, as in {}. Give all of them, or leave those '
                        || 'respondents out with the variable include', surveys.lacking, surveys.first_lacking
                    )
            when surveys.least_size < surveys.size
                then format(
                        'number {} in one file and {} in another. Keep as many in each',
                        surveys.least_size, surveys.size
                    )
            when surveys.over_weight not between 0.8 and 1.25
                then format(
                        'average {:.3g} times the weight. Give whole weights and not multipliers, and derive weight '
                        || 'from the column that they replicate', surveys.over_weight
                    )
            when method is null then 'do not show how they were made. Give replicate_method in survey_options'
            when len(scales) != surveys.size
                then format(
                        'number {}, but replicate_scale in survey_options has {}. Give one number, or one for each',
                        surveys.size, len(scales)
                    )
        end as fault,
        surveys.mean_swing * list_avg(scales) as usual_variances
    from surveys
    left join {{ ref('stg_survey_options') }} as options on surveys.survey = options.survey
)

select
    survey,
    fault is null as is_used,
    method,
    cast(scales as double[]) as scales,
    is_centered_on_estimate,
    case
        when fault is not null then if(is_stated, 'error', 'warning')
        when usual_variances not between 0.6 and 1.6 then 'warning'
        else 'info'
    end as severity,
    format('surveys/{}: its replicate weights ', survey) || case
        when fault is not null then fault || if(is_stated, '.', '. Until then they are not used.')
        when severity = 'warning'
            then format(
                    'vary {:.2g} times as much as the method {} and its scale expect, and so do the variances. Check '
                    || 'replicate_method, fay_factor and replicate_scale in survey_options.', usual_variances, method
                )
        else format(
                'give the variances. There are {}, of the method {}{}.', size, method,
                if(
                    is_inferred,
                    ', to judge by their values. If that is wrong, give replicate_method in survey_options',
                    ''
                )
            )
    end as message
from designs
