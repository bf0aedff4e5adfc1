{# The key of claims_counts, and of the rates made from it, less any columns in `apart_from`.
   `by_subgroup` adds the two columns that tell a subgroup's rows from its jurisdiction's. #}
{% macro key_columns(table=none, apart_from=[], by_subgroup=false) -%}
    {%- for key in ['jurisdiction', 'condition', 'year', 'sex', 'age_from', 'age_to', 'measure', 'case_status']
        + (['breakdown', 'subgroup'] if by_subgroup else []) if key not in apart_from -%}
        {{ ', ' if not loop.first }}{{ table ~ '.' if table }}{{ key }}
    {%- endfor -%}
{%- endmacro %}

{# The join of two tables on that key. #}
{% macro same_rate(left, right, apart_from=[], by_subgroup=false) -%}
    {%- for key in epimart.key_columns(apart_from=apart_from, by_subgroup=by_subgroup).split(', ') -%}
        {{ ' and ' if not loop.first }}{{ left }}.{{ key }}
        {{- ' is not distinct from ' if key == 'age_to' else ' = ' }}{{ right }}.{{ key }}
    {%- endfor -%}
{%- endmacro %}

{# A measure or a rate as int_measures names it, where one row stands for all the comorbidities. #}
{% macro declared_name(name) -%}
    case when left({{ name }}, 13) = 'hospitalized_' then 'hospitalized_' else {{ name }} end
{%- endmacro %}
