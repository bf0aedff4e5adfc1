{{ config(materialized='table') }}

with studies as (
    select
        study,
        survey,
        concat_ws(';', outcome, medication) as yes_no,
        concat_ws(';', hba1c, subsample_weight) as number,
        concat_ws(';', 'age;sex', candidates) as category
    from {{ epimart.input_table('risk_group_studies') }}
    union all
    select
        study,
        survey,
        outcome,
        age_at_diagnosis,
        concat_ws(';', 'age;sex', class_variables) as category
    from {{ epimart.input_table('small_area_studies') }}
),

derived as (
    select
        survey,
        lower(variable) as variable,
        concat_ws(';', measured_bmi, reported_bmi, reported_weight, reported_height) as inputs,
        'number' as kind
    from {{ epimart.input_table('survey_bmi_corrections') }}
    union all
    select
        survey,
        lower(variable) as variable,
        place,
        'category' as kind
    from {{ epimart.input_table('survey_deprivation') }}
),

named as (
    {% for kind in ['yes_no', 'number', 'category'] %}
        select
            study,
            survey,
            unnest({{ epimart.split_list(kind) }}) as variable,
            '{{ kind }}' as kind
        from studies
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

needed as (
    select * from named
    union all
    select
        named.study,
        named.survey,
        unnest({{ epimart.split_list('derived.inputs') }}),
        derived.kind
    from named
    inner join derived on named.survey = derived.survey and named.variable = derived.variable
    union all
    select
        null as study,
        survey,
        unnest({{ epimart.survey_design_variables() }}),
        'design' as kind
    from studies
    union all
    select
        studies.study,
        studies.survey,
        options.pool_by,
        'category' as kind
    from studies
    inner join {{ ref('stg_survey_options') }} as options on studies.survey = options.survey
    where options.pool_by != 'file'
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
        bool_or(needed.kind = 'yes_no') as is_yes_no,
        bool_or(needed.kind = 'number') as is_number,
        list_contains({{ epimart.survey_design_variables() }}, needed.variable) as is_design,
        bool_or(derived.variable is not null) as is_derived
    from needed
    left join derived on needed.survey = derived.survey and needed.variable = derived.variable
    group by needed.survey, needed.variable
)

select
    variables.*,
    recodes.sources is not null as has_recode,
    coalesce(not recodes.is_renamed, false) as has_rules,
    coalesce(recodes.sources, [variables.variable]) as sources,
    case when not (variables.is_design or variables.is_derived)
            then row_number() over (
                    partition by variables.survey, variables.is_design or variables.is_derived
                    order by variables.variable
                )
    end as slot
from variables
left join recodes on variables.survey = recodes.survey and variables.variable = recodes.variable
