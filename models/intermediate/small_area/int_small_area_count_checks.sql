{{ config(post_hook="{{ epimart.report_messages() }}") }}

with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

counts as (
    select * from {{ ref('int_small_area_counts') }}
),

population as (
    select * from {{ ref('int_small_area_population') }}
),

sizes as (
    select
        study,
        count(*) as classes
    from {{ ref('int_small_area_classes') }}
    group by study
),

unknown_categories as (
    select
        study,
        generate_subscripts(categories, 1) as place,
        unnest(categories) as category
    from counts
    except
    select
        study,
        generate_subscripts(categories, 1) as place,
        unnest(categories) as category
    from population
),

losses as (
    select
        study,
        sum(row_count) filter (action = 'set aside') as lost,
        lost / sum(row_count) as lost_share,
        first(check_name order by row_count desc, check_name asc) filter (action = 'set aside') as commonest
    from {{ ref('int_small_area_data_quality') }}
    where action in ('used', 'set aside') and check_name != 'younger than the first age band'
    group by study
),

unpeopled_area as (
    select
        counts.study,
        format(
            '{} areas of the survey have no population ({}). Add them to area_population, or correct their codes',
            count(distinct counts.area), array_to_string(list_sort(list(distinct counts.area))[:20], ', ')
        ) as fault
    from counts
    anti join population on counts.study = population.study and counts.area = population.area
    group by counts.study
),

unpeopled_category as (
    select
        studies.study,
        format(
            '{} has categories in the survey that area_population lacks ({}). Recode them in survey_recodes',
            min(studies.class_variables[lacking.place]), array_to_string(list_sort(list(lacking.category))[:10], ', ')
        ) as fault
    from unknown_categories as lacking
    inner join studies on lacking.study = studies.study
    group by studies.study, lacking.place
),

too_many_classes as (
    select
        study,
        format(
            'it has {} classes, and the most is {}. Use wider age bands or fewer class variables',
            classes, {{ epimart.small_area_limits().classes }}
        ) as fault
    from sizes
    where classes > {{ epimart.small_area_limits().classes }}
),

low_prior_df as (
    select
        sizes.study,
        format('small_area_prior_df must be at least the number of classes, {}', sizes.classes) as fault
    from sizes
    inner join {{ ref('small_area_settings') }} as settings on sizes.classes > settings.small_area_prior_df
),

nothing_to_model as (
    select
        studies.study,
        case
            when sum(counts.respondents) is null
                then 'no respondent has an area, an outcome and a class. Check the survey''s variables and age_bands'
            when sum(counts.cases) in (0, sum(counts.respondents))
                then format('{} is the same for every respondent. Check its recodes', studies.outcome)
            when studies.age_at_diagnosis is not null and sum(counts.new_cases) = 0
                then 'by ' || studies.age_at_diagnosis
                    || ', no case began in the past year. Check its recodes, or leave age_at_diagnosis empty'
        end as fault
    from studies
    left join counts on studies.study = counts.study
    group by studies.study, studies.outcome, studies.age_at_diagnosis
),

lost_respondents as (
    select
        if(losses.lost_share > settings.max_unusable_share, 'error', 'info') as severity,
        format(
            'Study {}: {} respondents ({:.1f}%) are set aside, most often because {}. {}',
            losses.study, losses.lost, 100 * losses.lost_share, losses.commonest,
            if(
                losses.lost_share > settings.max_unusable_share,
                'Correct the survey or its recodes, or raise max_unusable_share.', 'data_quality lists them.'
            )
        ) as message
    from losses
    cross join {{ ref('settings') }} as settings
    where losses.lost > 0
)

{{ epimart.study_error('unpeopled_area', where='fault is not null') }}
union all
{{ epimart.study_error('unpeopled_category', where='fault is not null') }}
union all
{{ epimart.study_error('too_many_classes', where='fault is not null') }}
union all
{{ epimart.study_error('low_prior_df', where='fault is not null') }}
union all
{{ epimart.study_error('nothing_to_model', where='fault is not null') }}
union all
{{ epimart.finding('lost_respondents', 'severity') }}
