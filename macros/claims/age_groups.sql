{# Of one condition's distinct age groups: whether people can be followed through them, as a life table does. #}
{% macro reach_the_end_of_life() -%}
    (count(*) > 1 and sum(coalesce(age_to, 199) - age_from + 1) = 200 - min(age_from))
{%- endmacro %}
