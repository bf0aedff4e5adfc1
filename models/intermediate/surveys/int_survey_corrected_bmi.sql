{# Users query it under this name. #}
{{ config(schema='staging', alias='survey_corrected_bmi') }}

with corrections as (
    select
        own.*,
        {{ epimart.rising_numbers('own.age_bands', whole=true) }} as bands,
        coalesce({{ epimart.rising_numbers('own.cut_points') }}, [25, 30]) as cuts
    from {{ ref('stg_survey_bmi_corrections') }} as own
    semi join
        {{ ref('stg_survey_variables') }} as used
        on own.survey = used.survey and lower(own.variable) = used.variable
),

readings as (
    select
        given.survey,
        given.respondent,
        lower(corrections.variable) as corrected_variable,
        max(given.number) filter (given.variable = lower(corrections.measured_bmi)) as measured,
        coalesce(
            max(given.number) filter (given.variable = lower(corrections.reported_bmi)),
            max(given.number) filter (given.variable = lower(corrections.reported_weight))
            / max(given.number) filter (given.variable = lower(corrections.reported_height)) ^ 2
        ) as reported
    from {{ ref('int_survey_recoded_values') }} as given
    inner join corrections on given.survey = corrections.survey
    where given.number > 0
    group by all
),

banded as (
    select
        readings.*,
        corrections.cuts,
        sampled.sex,
        {{ epimart.band_of('sampled.age', 'corrections.bands') }} as age_from,
        case when readings.measured + readings.reported is not null then sampled.weight end as pair_weight
    from readings
    inner join {{ ref('int_survey_sample') }} as sampled
        on readings.survey = sampled.survey and readings.respondent = sampled.respondent
    inner join corrections
        on readings.survey = corrections.survey and readings.corrected_variable = lower(corrections.variable)
    where sampled.is_included and sampled.problem is null
),

corrected as (
    select
        *,
        case when age_from is not null then round(
                    sum(pair_weight * measured) over age_sex / nullif(sum(pair_weight * reported) over age_sex, 0), 9
                )
        end as factor,
        coalesce(measured, reported * factor) as bmi,
        len(list_filter(cuts, lambda cut: cut <= bmi)) as cuts_passed
    from banded
    window age_sex as (partition by survey, corrected_variable, sex, age_from)
)

select
    survey,
    respondent,
    corrected_variable as variable,
    sex,
    age_from,
    measured,
    reported,
    factor,
    bmi,
    case
        when bmi is null then null
        when cuts_passed = 0 then printf('under %g', cuts[1])
        when cuts_passed = len(cuts) then printf('%g or more', cuts[-1])
        else printf('%g to under %g', cuts[cuts_passed], cuts[cuts_passed + 1])
    end as value
from corrected
where coalesce(measured, reported) is not null
