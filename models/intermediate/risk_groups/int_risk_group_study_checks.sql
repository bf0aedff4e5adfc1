{{ config(post_hook="{{ epimart.report_messages() }}") }}
-- depends_on: {{ ref('int_risk_group_definition_checks') }}

with categories as (
    select
        study,
        variable,
        max(code) + 1 as categories,
        max(first_bit + bits) as bits
    from {{ ref('int_risk_group_categories') }}
    group by study, variable
),

no_households as (
    select
        study,
        format('gee needs a household_id, which the survey {} lacks. Add it, or use design', survey) as fault
    from {{ ref('stg_risk_group_studies') }}
    where variance = 'gee' and survey not in (
            select respondents.survey from {{ ref('int_survey_respondents') }} as respondents
            where respondents.household_id is not null
        )
),

too_many_categories as (
    select
        study,
        format(
            'the candidate {} has {} categories, and the limit is 60. Group its values in survey_recodes',
            variable, categories
        ) as fault
    from categories
    where categories > 60
),

too_many_combinations as (
    select
        study,
        'its candidates have too many combinations of categories. Name fewer, or merge categories' as fault
    from categories
    group by study
    having max(bits) > 62
)

{{ epimart.study_error('no_households') }}
union all
{{ epimart.study_error('too_many_categories') }}
union all
{{ epimart.study_error('too_many_combinations') }}
