{# The one way in: an input table, typed as its sources.yml declares, and empty when the user has none.
   The model `input_files` creates the views behind these sources. #}
{% macro input_table(name) %}
    {{ return(adapter.dispatch('input_table', 'epimart')(name)) }}
{% endmacro %}

{% macro default__input_table(name) %}
    {% do ref('input_files') %}
    {{ return(source('inputs', name)) }}
{% endmacro %}
