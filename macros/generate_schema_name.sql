{# Users query `marts`, not dbt's default of `main_marts`. A host project may well have a `staging` of its own,
   so there the schemas that only the build reads carry our name. dbt applies this macro to our nodes alone. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {%- set is_private = custom_schema_name in ['seeds', 'staging', 'intermediate', 'disclosure'] -%}
    {{ 'epimart_' if is_private and project_name != 'epimart' }}{{ (custom_schema_name or target.schema) | trim }}
{%- endmacro %}
