{{ config(post_hook="{{ epimart.report_messages() }}") }}

with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

counts as (
    select * from {{ ref('small_area_counts') }}
),

population as (
    select * from {{ ref('small_area_population') }}
),

sizes as (
    select study, count(distinct (age_from, categories)) as classes
    from (
        select study, age_from, categories from counts
        union
        select study, age_from, categories from population where population > 0
    )
    group by study
),

unknown_categories as (
    select study, generate_subscripts(categories, 1) as place, unnest(categories) as category from counts
    except
    select study, generate_subscripts(categories, 1), unnest(categories) from population
),

losses as (
    select
        study,
        sum(row_count) filter (action = 'set aside') as lost,
        lost / sum(row_count) as lost_share,
        first(check_name order by row_count desc, check_name) filter (action = 'set aside') as commonest
    from {{ ref('small_area_data_quality') }}
    where action in ('used', 'set aside') and check_name != 'younger than the first age band'
    group by study
),

faults as (
    select study, format(
        '{} areas of the survey have no population ({}). Add them to area_population, or correct their codes',
        count(distinct area), array_to_string(list_sort(list(distinct area))[:20], ', ')
    ) as fault
    from counts
    anti join population using (study, area)
    group by study
    union all
    select study, format(
        '{} has categories in the survey that area_population lacks ({}). Recode them in survey_recodes',
        studies.class_variables[place], array_to_string(list_sort(list(category))[:10], ', ')
    )
    from unknown_categories
    inner join studies using (study)
    group by study, studies.class_variables[place]
    union all
    select study, case
        when sizes.classes > {{ epimart.small_area_limits().classes }} then format(
            'it has {} classes, and the most is {{ epimart.small_area_limits().classes }}. '
            || 'Use wider age bands or fewer class variables', sizes.classes
        )
        when settings.small_area_prior_df < sizes.classes
            then format('small_area_prior_df must be at least the number of classes, {}', sizes.classes)
    end
    from sizes
    cross join {{ ref('small_area_settings') }} as settings
    union all
    select study, case
        when sum(counts.respondents) is null
            then 'no respondent has an area, an outcome and a class. Check the survey''s variables and age_bands'
        when sum(counts.cases) in (0, sum(counts.respondents))
            then format('{} is the same for every respondent. Check its recodes', studies.outcome)
        when studies.age_at_diagnosis is not null and sum(counts.new_cases) = 0 then format(
            'by {}, no case began in the past year. Check its recodes, or leave age_at_diagnosis empty',
            studies.age_at_diagnosis
        )
    end
    from studies
    left join counts using (study)
    group by study, studies.outcome, studies.age_at_diagnosis
)

select 'error' as severity, format('Study {}: {}.', study, fault) as message
from faults
where fault is not null
union all
select
    if(losses.lost_share > settings.max_unusable_share, 'error', 'info'),
    format(
        'Study {}: {} respondents ({:.1f}%) are set aside, most often because {}. {}',
        losses.study, losses.lost, 100 * losses.lost_share, losses.commonest,
        if(
            losses.lost_share > settings.max_unusable_share,
            'Correct the survey or its recodes, or raise max_unusable_share.', 'data_quality lists them.'
        )
    )
from losses
cross join {{ ref('settings') }} as settings
where losses.lost > 0
