{# Whether a layout's models exist. SQLFluff sets the second var, to lint them all from one parse. #}
{% macro is_layout(name) %}
    {{ return(var('input_layout', 'epimart') == name or var('lint_every_layout', false)) }}
{% endmacro %}

{# A date's precision, which a layout's table has only where some date is known by its year or month alone. #}
{% macro precision_of(relation, date) -%}
    {%- set name = '_' ~ date ~ '_precision' -%}
    {{ name if name in epimart.column_names(relation) else 'cast(null as text)' }}
{%- endmacro %}

{# A beneficiary row's year. A name with a range of years, such as 2008_to_2010, gives none. #}
{% macro synpuf_year() -%}
    coalesce(year, case
        when not regexp_matches(_file, '(?i)\d{4}(_to_|-)\d{4}_Beneficiary')
            then try_cast(regexp_extract(_file, '(?i)(\d{4})_Beneficiary', 1) as integer)
    end)
{%- endmacro %}
