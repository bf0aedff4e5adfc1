{# The var input_models as JSON, from input table to relation. The refs make dbt build a host's models first. #}
{% macro input_models_setting(models) %}
    {% set relations = {} %}
    {% for table, model in models.items() %}
        {# A bare name is the host's model, even where one of ours has that name too. #}
        {% set relation = ref(*(model.split('.', 1) if '.' in model else [project_name, model])) %}
        {% if execute and relation.is_cte %}
            {% do epimart.refuse_setting('input_models', model, 'a view or a table, not an ephemeral model') %}
        {% endif %}
        {% do relations.update({table: relation | string}) %}
    {% endfor %}
    {{ return(epimart.text_literal(tojson(relations))) }}
{% endmacro %}
