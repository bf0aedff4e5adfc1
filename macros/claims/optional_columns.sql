{# Columns that an input table has only when the extract needs them, as constants where it does not.
   The engines fold those away, so a plain extract pays nothing for them. #}
{% macro column_names(relation) %}
    {{ return(adapter.get_columns_in_relation(relation) | map(attribute='name') | list if execute else []) }}
{% endmacro %}

{% macro absent_columns(relation, types) %}
    {%- set present = epimart.column_names(relation) -%}
    {%- for name, sql_type in types.items() if name not in present -%}
        , cast(null as {{ sql_type }}) as {{ name }}
    {%- endfor -%}
{% endmacro %}
