{# The day of the week. epimart's macro of this name counts days since 1970. #}
{% macro day_number(date) %}{{ return(adapter.dispatch('day_number')(date)) }}{% endmacro %}
{% macro default__day_number(date) %}isodow({{ date }}){% endmacro %}
