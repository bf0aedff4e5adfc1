{# Why a claim or stay cannot belong to the joined row of `people`; NULL if it can. #}
{% macro record_problem(record, date) -%}
    case
        when {{ record }}._problem is not null then {{ record }}._problem
        when {{ record }}.jurisdiction is null then 'missing jurisdiction'
        when people.person_key is null then 'unknown person'
        when people.problem is not null then people.problem
        when {{ epimart.last_possible_day(record, date) }} < people.birth_date then 'before birth'
        when {{ epimart.first_possible_day(record, date) }} > people.death_date then 'after death'
    end
{%- endmacro %}

{# Where a user can find a row. Row numbers would cost a second pass over large files. #}
{% macro record_location(record) -%}
    concat_ws(', ', {{ record }}._file, 'person_id ' || {{ record }}.person_id)
{%- endmacro %}
