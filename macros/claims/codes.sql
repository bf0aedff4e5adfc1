{% macro plain_code(code) -%}
    upper(replace(replace({{ code }}, '.', ''), ' ', ''))
{%- endmacro %}

{% macro plain_text(text) -%}
    lower(replace({{ text }}, ' ', ''))
{%- endmacro %}

{# The only system in which a diagnosis code can exist, or NULL: both have V27, and E830 is ICD-10's E83.0. #}
{% macro code_system_by_shape(code) -%}
    {%- set trimmed = 'upper(trim(' ~ code ~ '))' -%}
    case
        when left({{ trimmed }}, 1) between '0' and '9' then 'icd9'
        when left({{ trimmed }}, 2) in ('E8', 'E9') or left({{ trimmed }}, 4) between 'E000' and 'E030'
            then case
                when substr({{ trimmed }}, 4, 1) in ('.', '') then 'icd10'
                when substr({{ trimmed }}, 5, 1) = '.' then 'icd9'
            end
        when left({{ trimmed }}, 1) between 'A' and 'Z' and left({{ trimmed }}, 1) <> 'V' then 'icd10'
    end
{%- endmacro %}

{# For codes whose shape does not tell. #}
{% macro code_system_by_year(year, icd10_start_year) -%}
    case when {{ year }} >= {{ icd10_start_year }} then 'icd10' else 'icd9' end
{%- endmacro %}

{# stem_1, stem_2 … as far as the relation has them. #}
{% macro numbered_columns(relation, stem) %}
    {% set columns = adapter.get_columns_in_relation(relation) if execute else [] %}
    {% set names = [] %}
    {% for column in columns if modules.re.fullmatch(stem ~ '_[0-9]+', column.name) and column.name != stem ~ '_1' %}
        {% do names.append(column.name) %}
    {% endfor %}
    {{ return([stem ~ '_1'] + names) }}
{% endmacro %}
