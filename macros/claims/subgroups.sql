{# The setting breakdowns as a list of column names. reader/breakdowns.py reads it alike. #}
{% macro breakdowns() %}
    {% set given = epimart.settings_of('input_settings').breakdowns or [] %}
    {% set names = modules.re.split('[;,]', given if given is string else given | join(';')) %}
    {{ return(names | map('trim') | map('lower') | select | unique | list if execute else []) }}
{% endmacro %}

{# Those of them that are columns of a staged table. #}
{% macro breakdowns_in(relation) %}
    {% set names = epimart.breakdowns() %}
    {{ return(names | select('in', epimart.column_names(relation)) | list if names else []) }}
{% endmacro %}

{# For a select list: each breakdown of `relation` as the column subgroup_of_<breakdown>. #}
{% macro subgroup_columns(relation, alias) -%}
    {%- for name in epimart.breakdowns_in(relation) -%}
        {%- set value = alias ~ '.' ~ adapter.quote(name) -%}
        case when lower({{ value }}) <> 'unknown' then {{ value }} else 'unknown' end as subgroup_of_{{ name }},
    {% endfor -%}
{%- endmacro %}

{# Among rates, the breakdown of a whole jurisdiction's rows is `all`. People with several diseases are counted in this
   one, which no user's can be named, with the least number of diseases as the subgroup. #}
{% macro multimorbidity_breakdown() %}'_diseases'{% endmacro %}

{% macro is_subgroup(breakdown='breakdown') -%}
    {{ breakdown }} not in ('all', {{ epimart.multimorbidity_breakdown() }})
{%- endmacro %}
