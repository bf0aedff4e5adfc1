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

{# A label such as 30-34, 80+ or under 15 as its first and last age, which is 999 in an open group; otherwise NULL.
   It takes what the reader takes in a population, but in SQL, since a recode can give the label. #}
{% macro age_group_bounds(text) -%}
    {%- set filler = "\\b(years?|yrs?|ans?|old|aged?|ages|of|de|d)\\b|[''’ ]" -%}
    {%- set label = "regexp_replace(strip_accents(lower(" ~ text ~ ")), '" ~ filler ~ "', '', 'g')" -%}
    {%- set ages = "try_cast(regexp_extract_all(" ~ text ~ ", '\\d+') as integer[])" -%}
    case
        when regexp_full_match({{ label }}, '\d{1,3}(([-–—−_]|to|a)\d{1,3})?') and {{ ages }}[1] <= {{ ages }}[-1]
            then [{{ ages }}[1], {{ ages }}[-1]]
        when regexp_full_match({{ label }}, '\d{1,3}(and|or|&|et|ou)?(\+|plus|over|older|above|more|up)|(>=|≥|ge)\d{1,3}')
            then [{{ ages }}[1], 999]
        when regexp_full_match({{ label }}, '(<|lt|under|lessthan|moins)[1-9]\d{0,2}') then [0, {{ ages }}[1] - 1]
    end
{%- endmacro %}

{# How surveys name their design columns, as patterns for a header in lower case. #}
{% macro survey_design_lookalikes() %}
    {{ return({
        'weight': 'weight|wgt|wght|^wt|wt[0-9_]*[a-z]?$|_wt|poids|pond|peso|gewicht|^fexp|^factor|^[hm]?v005$',
        'stratum': '^strat([^e]|$)|strat(um|a|e|es)?($|[^a-z])|strat_?id|estrato|ststr|varstr|^sdmvstra|^vestr',
        'psu': 'psu($|[^l])|clust(er)?_?(id|no|num|number|code|[0-9]*)$|grappe|^upm$|conglom|^verep',
    }) }}
{% endmacro %}
