{# Each macro reads one var and gives it as a SQL literal. They run as dbt parses the project,
   so a bad value stops the build before any table is touched. #}

{% macro refuse_setting(name, value, allowed) %}
    {% do exceptions.raise_compiler_error(
        "The setting " ~ name ~ " cannot be '" ~ value ~ "'. It must be " ~ allowed ~ "."
    ) %}
{% endmacro %}

{% macro choice_setting(name, default, choices) %}
    {% set value = var(name, default) %}
    {% if value not in choices %}
        {% do epimart.refuse_setting(name, value, 'one of ' ~ choices | join(', ')) %}
    {% endif %}
    {{ return(epimart.text_literal(value)) }}
{% endmacro %}

{# A default of none makes the setting optional. `exclusive` rules out the bounds themselves. #}
{% macro number_setting(name, default, low, high, whole=false, exclusive=false) %}
    {% set value = var(name, default) %}
    {% set sql_type = 'integer' if whole else 'double' %}
    {% if value is none and default is none %}
        {{ return('cast(null as ' ~ sql_type ~ ')') }}
    {% endif %}
    {% set number = value | float(none) if value is not boolean and (value is string or value is number) else none %}
    {% if number is none or not (low <= number <= high) or (exclusive and number in [low, high])
        or (whole and number != number | int) %}
        {% set bounds = 'above ' ~ low ~ ' and below ' ~ high if exclusive else 'from ' ~ low ~ ' to ' ~ high %}
        {% do epimart.refuse_setting(name, value, ('a whole number ' if whole else 'a number ') ~ bounds) %}
    {% endif %}
    {{ return('cast(' ~ (number | int if whole else number) ~ ' as ' ~ sql_type ~ ')') }}
{% endmacro %}

{% macro integer_setting(name, default, low, high) %}
    {{ return(epimart.number_setting(name, default, low, high, whole=true)) }}
{% endmacro %}

{% macro flag_setting(name, default) %}
    {% set value = var(name, default) | string | lower %}
    {% if value not in ['true', 'false'] %}
        {% do epimart.refuse_setting(name, value, 'true or false') %}
    {% endif %}
    {{ return(value) }}
{% endmacro %}

{% macro text_setting(name, default) %}
    {% set value = var(name, default) %}
    {% if value is not none and value is not string and value is not number %}
        {% do epimart.refuse_setting(name, value, 'a single name') %}
    {% endif %}
    {{ return(epimart.text_literal(value)) }}
{% endmacro %}

{# A list, or one name, as `;`-separated text. Unset is NULL. #}
{% macro list_setting(name) %}
    {% set value = var(name, none) %}
    {% if value is none or value is string %}
        {{ return(epimart.text_literal(value)) }}
    {% elif value is not sequence or value is mapping or not value %}
        {% do epimart.refuse_setting(name, value, 'a list of one or more names, such as [a, b]') %}
    {% endif %}
    {{ return(epimart.text_literal(value | join(';'))) }}
{% endmacro %}
