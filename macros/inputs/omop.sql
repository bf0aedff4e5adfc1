{# A concept id as a number, however it was exported: 9201, 9201.0, 9201,0 or 9.201e+03. #}
{% macro omop_concept(column) -%}
    try_cast(replace({{ column }}, ',', '.') as bigint)
{%- endmacro %}

{# The CDM's concepts of status and type that rank a diagnosis: 1 is primary, 2 is first in a list, 4 is secondary.
   Older conversions use the types, and some put one kind in the other's column. #}
{% macro omop_rank(concept) -%}
    case
        when {{ concept }} in (32901, 32902, 32903, 38000183, 38000199, 44786627) then 1
        when {{ concept }} in (38000184, 38000200, 38000215, 38000230, 44786628, 45756835, 45756843) then 2
        when {{ concept }} in (32907, 32908, 32909, 44786629)
            or {{ concept }} between 38000185 and 38000244
            or {{ concept }} between 44818709 and 44818713
            or {{ concept }} between 45756836 and 45756855 then 4
    end
{%- endmacro %}

{# A row needs its date in one of two fields, which the reader cannot tell. #}
{% macro omop_problem(date, name) -%}
    coalesce(_problem, case when {{ date }} is null then 'missing {{ name }}' end)
{%- endmacro %}
