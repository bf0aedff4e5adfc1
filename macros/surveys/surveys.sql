{# The variables that describe a respondent and the sample's design. Every survey is searched for them. #}
{% macro survey_design_variables() %}
    {{ return(['age', 'sex', 'weight', 'stratum', 'psu', 'household_id', 'area', 'include']) }}
{% endmacro %}

{# A `;`-separated cell as a list of lower-case items, without blanks. #}
{% macro split_list(text) -%}
    list_filter(
        list_transform(string_split(lower(coalesce({{ text }}, '')), ';'), lambda item: trim(item)),
        lambda item: item != ''
    )
{%- endmacro %}

{# A `;`-separated cell as a list of numbers, or NULL unless it holds rising numbers from 0 up. #}
{% macro rising_numbers(text, whole=false) -%}
    {%- set numbers = 'try_cast(' ~ epimart.split_list(text) ~ ' as double[])' -%}
    case
        when regexp_full_match({{ text }}, '(\s*\d{1,3}{{ "" if whole else "(\\.\\d+)?" }}\s*(;|$))+')
            and {{ numbers }} = list_sort(list_distinct({{ numbers }}))
            then cast({{ numbers }} as {{ 'integer' if whole else 'double' }}[])
    end
{%- endmacro %}

{# The lower bound of the band that holds a value; NULL below the first. #}
{% macro band_of(value, bounds) -%}
    list_filter({{ bounds }}, lambda bound: bound <= {{ value }})[-1]
{%- endmacro %}

{# Text as a number; NULL for anything else, `nan` and `inf` included. #}
{% macro finite_number(text) -%}
    case when isfinite(try_cast({{ text }} as double)) then try_cast({{ text }} as double) end
{%- endmacro %}

{# How surveys name their design columns, as patterns for a header in lower case. #}
{% macro survey_design_lookalikes() %}
    {{ return({
        'weight': 'weight|wgt|wght|^wt|wt[0-9_]*[a-z]?$|_wt|poids|pond|peso|gewicht|^fexp|^factor|^[hm]?v005$',
        'stratum': '^strat([^e]|$)|strat(um|a|e|es)?($|[^a-z])|strat_?id|estrato|ststr|varstr|^sdmvstra|^vestr',
        'psu': 'psu($|[^l])|clust(er)?_?(id|no|num|number|code|[0-9]*)$|grappe|^upm$|conglom|^verep',
    }) }}
{% endmacro %}
