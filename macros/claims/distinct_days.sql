{# An aggregate: the number of different days, within one year, on which a condition held. #}
{% macro distinct_days(day, condition) %}
    {{ return(adapter.dispatch('distinct_days', 'epimart')(day, condition)) }}
{% endmacro %}

{% macro default__distinct_days(day, condition) -%}
    count(distinct {{ day }}) filter (where {{ condition }})
{%- endmacro %}
