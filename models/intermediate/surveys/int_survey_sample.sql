{% set design = epimart.survey_design_variables() %}

with recoded_answers as (
    select * from {{ ref('int_survey_recoded_answers') }}
),

{% for variable in design %}
    {{ variable }}_answers as (
        select * from recoded_answers
        where variable = '{{ variable }}'
    ),
{% endfor %}

-- A design variable that the survey lacks is NULL, and a blank in one that it has is ''.
recoded as (
    select
        {% for variable in design %}
            case
                when by_{{ variable }}.answer is null then answers."{{ variable }}"
                else coalesce(by_{{ variable }}.value, '')
            end as "{{ variable }}",
        {% endfor %}
        answers.survey,
        answers.respondent,
        case
            when options.pool_by = 'file' then answers.file
            when options.pool_by != '' then coalesce(by_cycle.value, '')
        end as cycle,
        coalesce(options.pooling, 'equal') as pooling
    from {{ ref('int_survey_answers') }} as answers
    left join {{ ref('stg_survey_options') }} as options on answers.survey = options.survey
    left join {{ ref('stg_survey_variables') }} as pooled
        on options.survey = pooled.survey and options.pool_by = pooled.variable
    left join recoded_answers as by_cycle
        on pooled.survey = by_cycle.survey and pooled.variable = by_cycle.variable
            and answers.answers[pooled.slot] = by_cycle.answer
    {% for variable in design %}
        left join {{ variable }}_answers as by_{{ variable }}
            on answers.survey = by_{{ variable }}.survey and answers."{{ variable }}" = by_{{ variable }}.answer
    {% endfor %}
),

typed as (
    select
        *,
        case
            when {{ epimart.finite_number('age') }} is null then {{ epimart.age_group_bounds('age') }}
        end as age_group,
        coalesce({{ epimart.finite_number('age') }}, age_group[1]) as years,
        case
            when weight is null then 1
            when weight = '' then 0
            else {{ epimart.finite_number('weight') }}
        end as sampling_weight
    from recoded
),

-- Everyone counts here, since a year's share must not depend on who is included. The exact sum ignores the rows' order.
cycles as (
    select
        survey,
        cycle,
        cast(sum(cast(sampling_weight as decimal(38, 12))) as double) as total,
        case min(pooling)
            when 'equal' then 1 / count(*) over whole
            when 'respondents' then count(*) / sum(count(*)) over whole
            else list_sum(list_sort(list(total) over whole)) / (count(*) over whole) ^ 2 / total
        end as factor
    from typed
    where cycle != '' and sampling_weight > 0
    group by survey, cycle
    window whole as (partition by survey)
)

select
    typed.survey,
    typed.respondent,
    case when typed.years between 0 and 125 then cast(floor(typed.years) as integer) end as age,
    case when typed.age_group[2] > typed.years then typed.age_group[2] end as last_age,
    case when typed.years is null then nullif(typed.age, '') end as unread_age,
    case
        {% for sex, spellings in var('epimart_spellings')['sex'].items() %}
            when list_contains({{ spellings }}, lower(typed.sex)) then '{{ sex }}'
        {% endfor %}
        else 'X'
    end as sex,
    typed.cycle,
    coalesce(cycles.factor, 1) as pooling_factor,
    typed.sampling_weight * pooling_factor as weight,
    coalesce(typed.stratum, 'all') as stratum,
    typed.psu,
    nullif(typed.household_id, '') as household_id,
    nullif(typed.area, '') as area,
    typed.include is null or list_contains({{ var('epimart_spellings')['yes_no']['1'] }}, lower(typed.include))
        as is_included,
    case
        when not coalesce(typed.years between 0 and 125, false) then 'age is missing or not from 0 to 125'
        when not coalesce(typed.sampling_weight >= 0, false) then 'weight is negative or not a number'
        when typed.stratum = '' or typed.psu = '' then 'stratum or psu is missing'
        when typed.cycle = '' then 'the year that it is pooled by is missing'
    end as problem
from typed
left join cycles on typed.survey = cycles.survey and typed.cycle = cycles.cycle
