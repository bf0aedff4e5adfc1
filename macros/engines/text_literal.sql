{# Any text as a SQL literal that stays text. #}
{% macro text_literal(value) %}
    {% if value is none %}
        {{ return('cast(null as string)') }}
    {% endif %}
    {{ return(adapter.dispatch('text_literal', 'epimart')(value | string)) }}
{% endmacro %}

{% macro default__text_literal(value) %}
    {{ return("'" ~ value | replace("'", "''") ~ "'") }}
{% endmacro %}

{% macro spark__text_literal(value) %}
    {{ return("'" ~ value | replace('\\', '\\\\') | replace("'", "\\'") ~ "'") }}
{% endmacro %}
