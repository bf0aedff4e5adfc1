{# The post-hook of a model with the columns `severity` (error, warning or info) and `message`.
   An error fails the model, so dbt skips all that depends on it and the old marts stay. #}
{% macro report_messages() %}
    {% if execute and flags.WHICH in ['build', 'run', 'retry'] %}
        {% set rows = run_query('select distinct severity, message from ' ~ this ~ ' order by severity, message') %}
        {% set errors = [] %}
        {% for severity, message in rows if message or severity == 'error' %}
            {% if severity == 'error' %}
                {% do errors.append(message) %}
            {% else %}
                {% do log(('Warning: ' if severity == 'warning' else '') ~ message, info=true) %}
            {% endif %}
        {% endfor %}
        {% if errors %}
            {% set more = ['… and ' ~ (errors | length - 20) ~ ' more.'] if errors | length > 20 else [] %}
            {% do exceptions.raise_database_error((errors[:20] + more) | join('\n')) %}
        {% endif %}
    {% endif %}
{% endmacro %}
