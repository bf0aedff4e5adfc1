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
        answers.respondent
    from {{ ref('int_survey_answers') }} as answers
    {% for variable in design %}
        left join {{ variable }}_answers as by_{{ variable }}
            on answers.survey = by_{{ variable }}.survey and answers."{{ variable }}" = by_{{ variable }}.answer
    {% endfor %}
),

typed as (
    select
        *,
        {{ epimart.finite_number('age') }} as years,
        case
            when weight is null then 1
            when weight = '' then 0
            else {{ epimart.finite_number('weight') }}
        end as sampling_weight
    from recoded
)

select
    survey,
    respondent,
    case when years between 0 and 125 then cast(floor(years) as integer) end as age,
    case
        {% for sex, spellings in var('epimart_spellings')['sex'].items() %}
            when list_contains({{ spellings }}, lower(sex)) then '{{ sex }}'
        {% endfor %}
        else 'X'
    end as sex,
    sampling_weight as weight,
    coalesce(stratum, 'all') as stratum,
    psu,
    nullif(household_id, '') as household_id,
    nullif(area, '') as area,
    include is null or lower(include) in ('1', '1.0', 'true', 'yes') as is_included,
    case
        when not coalesce(years between 0 and 125, false) then 'age is missing or not from 0 to 125'
        when not coalesce(sampling_weight >= 0, false) then 'weight is negative or not a number'
        when stratum = '' or psu = '' then 'stratum or psu is missing'
    end as problem
from typed
