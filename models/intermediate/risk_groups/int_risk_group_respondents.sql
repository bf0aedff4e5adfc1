-- depends_on: {{ ref('int_risk_group_study_checks') }}

with studies as (
    select * from {{ ref('stg_risk_group_studies') }}
),

survey_values as not materialized (
    select * from {{ ref('int_survey_values') }}
),

cells as (
    select
        studies.study,
        survey_values.respondent,
        bit_or(categories.code << categories.first_bit) as cell,
        bit_or(1 << (categories.place - 1)) as answered
    from survey_values
    inner join studies on survey_values.survey = studies.survey
    inner join {{ ref('int_risk_group_categories') }} as categories
        on studies.study = categories.study and survey_values.variable = categories.variable
            and survey_values.value = categories.value
    group by all
),

{% set roles = ['outcome', 'medication', 'hba1c', 'subsample_weight'] %}
measures as (
    select
        {% for role in roles %}
            max(survey_values.number) filter (survey_values.variable = studies.{{ role }}) as {{ role }},
        {% endfor %}
        studies.study,
        survey_values.respondent
    from survey_values
    inner join studies on survey_values.survey = studies.survey
    where survey_values.variable in (studies.{{ roles | join(', studies.') }})
    group by all
)

select
    studies.study,
    respondents.respondent,
    respondents.sex,
    {{ epimart.band_of('respondents.age', 'studies.age_bands') }} as age_from,
    respondents.weight,
    respondents.stratum,
    respondents.psu,
    respondents.household_id,
    measures.outcome,
    measures.medication,
    measures.hba1c,
    if(studies.subsample_weight is null, respondents.weight, measures.subsample_weight * respondents.pooling_factor)
        as subsample_weight,
    cells.cell,
    -- The first thing lacking, for those outside the sample that all of the study's models share.
    case
        when respondents.weight = 0 then 'weight'
        when measures.outcome is null then studies.outcome
        -- The place of the lowest bit that is not set, which is past the list's end if all were answered.
        else studies.candidates[coalesce(bit_count(xor(cells.answered, cells.answered + 1)), 1)]
    end as lacks
from {{ ref('int_survey_respondents') }} as respondents
inner join studies on respondents.survey = studies.survey
left join cells on studies.study = cells.study and respondents.respondent = cells.respondent
left join measures on studies.study = measures.study and respondents.respondent = measures.respondent
where respondents.age >= studies.age_bands[1]
