{# A few models join the methods, and dbt draws their links before it knows the selection. So a selection of one method
   would build them all. `epimart build` looks first, and names those that it needs in EPIMART_METHODS. #}
{% macro has_method(method) %}
    {% set named = env_var('EPIMART_METHODS', '').replace(',', ' ').split() %}
    {% for name in named if name not in ['claims', 'risk_groups', 'small_area'] %}
        {% do exceptions.raise_compiler_error(
            'EPIMART_METHODS names ' ~ name ~ ', which is none of claims, risk_groups and small_area. Correct or unset it.'
        ) %}
    {% endfor %}
    {{ return(not named or method in named) }}
{% endmacro %}

{# Stops a build in which data_quality would lack a method whose marts are made. #}
{% macro check_methods(models) %}
    {% set joined = 'model.epimart.data_quality' %}
    {% for unique_id in models if joined in models and unique_id != joined %}
        {% for tag in graph.nodes[unique_id].tags if tag in graph.nodes[joined].tags and not epimart.has_method(tag) %}
            {% do exceptions.raise_database_error(
                'EPIMART_METHODS leaves out ' ~ tag ~ ', which this build has, so data_quality would lack it. Unset it.'
            ) %}
        {% endfor %}
    {% endfor %}
{% endmacro %}
