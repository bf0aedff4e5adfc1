{# The join of two tables with the key of claims_rates, less any columns in `apart_from`. #}
{% macro same_rate(left, right, apart_from=[]) -%}
    {%- for key in ['jurisdiction', 'condition', 'year', 'sex', 'age_from', 'age_to', 'measure', 'case_status']
        if key not in apart_from -%}
        {{ ' and ' if not loop.first }}{{ left }}.{{ key }}
        {{- ' is not distinct from ' if key == 'age_to' else ' = ' }}{{ right }}.{{ key }}
    {%- endfor -%}
{%- endmacro %}
