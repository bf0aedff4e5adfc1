{# `1 to 4`, since a spreadsheet takes `1-4` for a date. #}
{% macro age_group_label(age_from, age_to) -%}
    case
        when {{ age_to }} is null then cast({{ age_from }} as string) || '+'
        when {{ age_to }} = {{ age_from }} then cast({{ age_from }} as string)
        else cast({{ age_from }} as string) || ' to ' || cast({{ age_to }} as string)
    end
{%- endmacro %}
