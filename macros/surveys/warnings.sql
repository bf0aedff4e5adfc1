{# The notes of the warnings that touch a row, or NULL. `rows` names a relation with the mart's columns. #}
{% macro risk_group_warning(rows, has_sex=true) -%}
    {%- set is_touched = "warned.touches = 'both sexes' and " ~ rows ~ ".sex = 'all'" if has_sex else 'false' -%}
    {{ epimart.survey_warning('risk_groups', rows, is_touched) }}
{%- endmacro %}

{% macro small_area_warning(rows, has_ages=true) -%}
    {%- set reaches_top = ' and coalesce(' ~ rows ~ '.age_to, 999) >= warned.age' if has_ages else '' -%}
    {%- set needs_onset = rows ~ ".measure != 'prevalence'" ~ reaches_top -%}
    {{ epimart.survey_warning('small_area', rows, "warned.touches = 'both sexes' or (" ~ needs_onset ~ ')') }}
{%- endmacro %}

{% macro survey_warning(method, rows, is_touched) -%}
    (
        select string_agg(warned.note, ' ' order by warned.note)
        from {{ ref('int_survey_warnings') }} as warned
        where warned.method = '{{ method }}' and warned.study = {{ rows }}.study
            and (warned.touches = 'study' or {{ is_touched }})
    )
{%- endmacro %}

{# A remark and no warning. `studies` is a row of either table of studies. #}
{% macro population_note(studies) -%}
    case when {{ studies }}.population_from = 'survey'
        then 'The population is the survey’s summed weights, whose own error is not in the intervals.' end
{%- endmacro %}
