{# A seed together with the input table of the same name. The user's rows replace every seed row
   that shares their key, so a definition is overridden whole and never merged. #}
{% macro configuration_table(name, key, columns) %}
    select {{ (key + columns) | join(', ') }} from {{ epimart.input_table(name) }}
    union all
    select {{ (key + columns) | join(', ') }}
    from {{ ref(name) }} as shipped
    where not exists (
        select 1
        from {{ epimart.input_table(name) }} as own
        where {% for column in key %}{{ 'and ' if not loop.first }}own.{{ column }} = shipped.{{ column }} {% endfor %}
    )
{% endmacro %}
