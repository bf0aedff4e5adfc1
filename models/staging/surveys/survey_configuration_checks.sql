{{ config(materialized='table', post_hook="{{ epimart.report_messages() }}") }}
{% set message = "place || ' ' || fault || '.'" %}

with recodes as (
    select * from {{ ref('stg_survey_recodes') }}
),

options as (
    select * from {{ ref('stg_survey_options') }}
),

recodings as (
    select survey from {{ ref('survey_recodes') }}
    union
    select survey from {{ epimart.input_table('survey_recodes') }}
),

corrections as (
    select * from {{ epimart.input_table('survey_bmi_corrections') }}
),

deprivation as (
    select * from {{ epimart.input_table('survey_deprivation') }}
),

scores as (
    select * from {{ epimart.input_table('deprivation_scores') }}
),

derived as (
    select
        survey,
        variable
    from corrections
    union all
    select
        survey,
        variable
    from deprivation
),

bad_recode as (
    select
        format('survey_recodes: rule {} of {} in {}', rule, variable, survey) as place,
        case
            when count(distinct source) < count(*)
                then 'looks at one column twice. Rows that share a number must all hold, so number each rule apart'
            when count(value) > 0 and min(value) != max(value) then 'gives two values. Number each rule apart'
            when count(*) filter (value = '(answer)') > 1 then 'keeps two answers. Write (answer) on one row'
            when bool_or(at_least > at_most or at_least >= below) then 'has a range that holds no number. Correct it'
            when bool_or(multiplier is not null and value is distinct from '(answer)')
                then 'has a multiplier, which needs the value (answer)'
        end as fault
    from recodes
    group by survey, variable, rule
),

bad_options as (
    select
        'survey_options: ' || survey as place,
        case
            when count(*) > 1 then 'has several rows. Keep one'
            when min(recoding) not in (select recodings.survey from recodings)
                then format('names the unknown recoding {}. Use one of: {}', min(recoding), (
                        select string_agg(recodings.survey, ', ' order by recodings.survey) from recodings
                    ))
            when min(replicate_method) not in ('bootstrap', 'jackknife', 'brr', 'fay', 'sdr')
                then 'needs the replicate_method bootstrap, jackknife, brr, fay or sdr'
            when min(replicate_method) = 'fay' and min(fay_factor) is null then 'needs a fay_factor, such as 0.5'
            when min(fay_factor) < 0 or min(fay_factor) >= 1 then 'needs a fay_factor from 0 to below 1'
            when min(fay_factor) is not null and coalesce(min(replicate_method), '') not in ('brr', 'fay')
                then 'has a fay_factor, which needs the replicate_method brr or fay'
            when not coalesce(list_bool_and(list_transform(
                    min(replicate_scales), lambda scale: coalesce(scale between 0 and 1e6, false)
                )), true) or min(replicate_scales) is null or list_max(min(replicate_scales)) = 0
                then 'needs a replicate_scale of numbers that are not below 0, such as 0.05 or 0.5;0.5;0.667'
            when min(replicate_center) not in ('mean', 'estimate') then 'needs the replicate_center mean or estimate'
            when min(pooling) not in ('equal', 'respondents', 'same_total')
                then 'needs the pooling equal, respondents or same_total'
            when min(pooling) is not null and min(pool_by) is null then 'has a pooling, which needs pool_by'
            when list_contains({{ epimart.survey_design_variables() }}, min(pool_by))
                then 'is pooled by a design variable. Name the variable with the year, or write file'
        end as fault
    from options
    group by survey
),

bad_correction as (
    select
        format('survey_bmi_corrections: {} in {}', variable, survey) as place,
        case
            when reported_bmi is null and (reported_weight is null or reported_height is null)
                then 'needs reported_bmi, or reported_weight and reported_height'
            when {{ epimart.rising_numbers('age_bands', whole=true) }} is null
                then 'needs age_bands that are rising whole numbers, such as 18;45;65'
            when cut_points is not null and {{ epimart.rising_numbers('cut_points') }} is null
                then 'needs cut_points that are rising numbers, such as 25;30'
        end as fault
    from corrections
),

bad_deprivation as (
    select
        format('survey_deprivation: {} in {}', variable, survey) as place,
        case
            when place_level not in ('unit', 'area') then 'needs the place_level unit or area'
            when deprivation_index not in (select scores.deprivation_index from scores)
                then format('names the index {}, which deprivation_scores lacks. Add it', deprivation_index)
            when place_level = 'area' and deprivation_index in (
                    select scores.deprivation_index from scores
                    where scores.area is null or coalesce(scores.population, -1) < 0
                ) then 'places respondents by area, so each unit in deprivation_scores needs an area and a population'
        end as fault
    from deprivation
),

repeated_unit as (
    select
        format('deprivation_scores: the unit {} of {}', unit, deprivation_index) as place,
        'has several rows. Keep one' as fault
    from scores
    group by deprivation_index, unit
    having count(*) > 1
),

derived_twice as (
    select
        format('survey_bmi_corrections and survey_deprivation: {} in {}', lower(variable), survey) as place,
        'is derived twice, or has the name of a design variable. Give it a name of its own' as fault
    from derived
    group by survey, lower(variable)
    having count(*) > 1 or list_contains({{ epimart.survey_design_variables() }}, lower(min(variable)))
)

{{ epimart.finding('bad_recode', 'error', message, where='fault is not null') }}
union all
{{ epimart.finding('bad_options', 'error', message, where='fault is not null') }}
union all
{{ epimart.finding('bad_correction', 'error', message, where='fault is not null') }}
union all
{{ epimart.finding('bad_deprivation', 'error', message, where='fault is not null') }}
union all
{{ epimart.finding('repeated_unit', 'error', message, where='fault is not null') }}
union all
{{ epimart.finding('derived_twice', 'error', message, where='fault is not null') }}
