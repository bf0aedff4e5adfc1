{{ config(materialized='table') }}

with studies as (
    select study, survey, outcome, medication, concat_ws(';', candidates, hba1c, subsample_weight) as others
    from {{ epimart.input_table('risk_group_studies') }}
    union all
    select study, survey, outcome, null, concat_ws(';', class_variables, age_at_diagnosis)
    from {{ epimart.input_table('small_area_studies') }}
),

derived as (
    select survey, variable, concat_ws(';', measured_bmi, reported_bmi, reported_weight, reported_height) as inputs
    from {{ epimart.input_table('survey_bmi_corrections') }}
    union all
    select survey, variable, place from {{ epimart.input_table('survey_deprivation') }}
),

named as (
    select study, survey, unnest([lower(outcome), lower(medication)]) as variable, true as is_yes_no from studies
    union all
    select study, survey, unnest({{ epimart.split_list('others') }}), false from studies
),

needed as (
    select * from named where variable is not null
    union all
    select named.study, named.survey, unnest({{ epimart.split_list('derived.inputs') }}), false
    from named
    inner join derived on named.survey = derived.survey and named.variable = lower(derived.variable)
    union all
    select study, survey, unnest(['age', 'sex']), false from studies
    union all
    select null, survey, unnest({{ epimart.survey_design_variables() }}), false from studies
),

recodes as (
    select
        survey,
        variable,
        list_sort(list(distinct source)) as sources,
        count(*) = 1 and bool_and(
            value is not distinct from '(answer)' and answers = []
            and coalesce(at_least, at_most, below, multiplier) is null
        ) as is_renamed
    from {{ ref('stg_survey_recodes') }}
    group by survey, variable
),

variables as (
    select
        needed.survey,
        needed.variable,
        min(needed.study) as needed_by,
        bool_or(needed.is_yes_no) as is_yes_no,
        list_contains({{ epimart.survey_design_variables() }}, needed.variable) as is_design,
        bool_or(derived.variable is not null) as is_derived
    from needed
    left join derived on needed.survey = derived.survey and needed.variable = lower(derived.variable)
    group by needed.survey, needed.variable
)

select
    variables.*,
    recodes.sources is not null as has_recode,
    coalesce(not recodes.is_renamed, false) as has_rules,
    coalesce(recodes.sources, [variables.variable]) as sources,
    case when not (variables.is_design or variables.is_derived)
        then row_number() over (
            partition by variables.survey, variables.is_design or variables.is_derived order by variables.variable
        )
    end as slot
from variables
left join recodes on variables.survey = recodes.survey and variables.variable = recodes.variable
