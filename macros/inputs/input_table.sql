{# The one way in: an input table, typed as its sources.yml declares, and empty when the user has none.
   The model `input_files` creates the views behind these sources. Under a layout, its models stand in. #}
{% macro input_table(name) %}
    {{ return(adapter.dispatch('input_table', 'epimart')(name)) }}
{% endmacro %}

{% macro default__input_table(name) %}
    {% set layout = var('input_layout', 'epimart') %}
    {% set claims = ['registry', 'physician_claims', 'hospital_stays'] %}
    {% set given = {
        'cms_synpuf': claims + ['reference_standard', 'drug_claims'], 'tuva': claims + ['drug_claims'],
        'omop': claims, 'synthea': claims
    } %}
    {% if name in given.get(layout | string, []) %}
        {{ return(ref(layout ~ '_' ~ name)) }}
    {% endif %}
    {{ return(epimart.layout_table('inputs', name)) }}
{% endmacro %}

{% macro layout_table(layout, name) %}
    {% do ref('input_files') %}
    {{ return(source(layout, name)) }}
{% endmacro %}

{% macro spark__input_table(name) %}
    {% do ref('spark_inputs') %}
    {{ return(source('inputs', name)) }}
{% endmacro %}

{# The files read, by input table. Spark reads no submissions, which is all that SQL asks this list about. #}
{% macro input_file_list() %}{{ return(adapter.dispatch('input_file_list', 'epimart')()) }}{% endmacro %}
{% macro default__input_file_list() %}{{ ref('input_files') }}{% endmacro %}
{% macro spark__input_file_list() %}(select '' as input_table, '' as file where false){% endmacro %}
