-- Rules meet each distinct answer once, however many respondents gave it.
with answers as materialized (
    select
        counts.*,
        variables.has_rules,
        variables.is_number,
        variables.sources,
        string_split(counts.answer, chr(31)) as parts
    from {{ ref('int_survey_answer_counts') }} as counts
    inner join {{ ref('stg_survey_variables') }} as variables
        on counts.survey = variables.survey and counts.variable = variables.variable
),

conditions as (
    select
        recodes.*,
        answers.answer,
        -- chr(30) stands for a column that the respondent's file lacks. No condition holds of it.
        nullif(answers.parts[list_position(answers.sources, recodes.source)], chr(30)) as part,
        {{ epimart.finite_number('part') }} as number,
        coalesce(recodes.at_least, recodes.at_most, recodes.below) is not null as has_range
    from answers
    inner join {{ ref('stg_survey_recodes') }} as recodes
        on answers.survey = recodes.survey and answers.variable = recodes.variable
    where answers.has_rules
),

rules_met as (
    select
        survey,
        variable,
        answer,
        rule,
        max(case
            when value != '(answer)' then value
            when value = '(answer)' and multiplier is not null then cast(round(number * multiplier, 10) as text)
            when value = '(answer)' and part != '' then part
        end) as recoded
    from conditions
    group by survey, variable, answer, rule
    having bool_and(multiplier is null or number is not null) and bool_and(coalesce(
            list_contains(answers, lower(part))
            or list_contains(try_cast(answers as double[]), number)
            or (list_contains(answers, '(empty)') and part = '')
            or (answers = [] and not has_range and part != '')
            or (
                has_range and number between coalesce(at_least, number) and coalesce(at_most, number)
                and (below is null or number < below)
            ),
            false
        ))
    qualify rule = min(rule) over (partition by survey, variable, answer)
)

select
    answers.survey,
    answers.variable,
    answers.answer,
    answers.respondents,
    answers.first_respondent,
    case
        when answers.has_rules then rules_met.recoded
        when answers.answer not in ('', chr(30)) then answers.answer
    end as value,
    case
        {% for number, spellings in var('epimart_spellings')['yes_no'].items() %}
            when list_contains({{ spellings }}, lower(value)) then {{ number }}
        {% endfor %}
        else {{ epimart.finite_number('value') }}
    end as number,
    (answers.has_rules and rules_met.rule is null and translate(answers.answer, chr(30) || chr(31), '') != '')
    or list_distinct(answers.parts) = [chr(30)]
    or (answers.is_number and value is not null and number is null) as is_unrecoded
from answers
left join rules_met
    on answers.survey = rules_met.survey and answers.variable = rules_met.variable and answers.answer = rules_met.answer
