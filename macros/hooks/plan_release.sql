{# The nodes that a node is built from, at any remove. #}
{% macro ancestors(unique_id) %}
    {% set found = {} %}
    {% for parent in graph.nodes[unique_id].depends_on.nodes recursive %}
        {% if parent not in found and parent in graph.nodes %}
            {% do found.update({parent: graph.nodes[parent]}) %}
            {% do loop(graph.nodes[parent].depends_on.get('nodes', [])) %}
        {% endif %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# Why this run may not publish, or none. Tables that it did not build may come from other inputs or settings. #}
{% macro release_obstacle(upstream) %}
    {% set kept = {} if epimart.republished_settings() is none else epimart.kept_by_publish() %}
    {% set left_out = upstream.values() | rejectattr('unique_id', 'in', selected_resources)
        | rejectattr('unique_id', 'in', kept)
        | rejectattr('config.materialized', 'eq', 'ephemeral') | selectattr('package_name', 'eq', 'epimart')
        | map(attribute='name') | sort %}
    {% if flags.WHICH != 'build' %}
        {{ return('`dbt ' ~ flags.WHICH ~ '` does not build and test everything in one run') }}
    {% elif invocation_args_dict.get('empty') or invocation_args_dict.get('sample') %}
        {{ return('this run did not use all rows') }}
    {% elif left_out %}
        {{ return('this run left out ' ~ left_out | length ~ ' of the models behind it, such as ' ~ left_out[0]) }}
    {% endif %}
    {{ return(none) }}
{% endmacro %}

{# The pre-hook of `publication`. A Python model cannot see dbt's graph, so this tells it what to publish.
   A released column has its own description, or else that of the mart's column. #}
{% macro plan_release() %}
    {% if execute %}
        {% set upstream = epimart.ancestors(model.unique_id) %}
        {% set tables = [] %}
        {% for parent in model.depends_on.nodes if upstream[parent].name.startswith('released_') %}
            {% set node = upstream[parent] %}
            {% set name = node.name | replace('released_', '', 1) %}
            {% set mart = graph.nodes.get('model.epimart.' ~ name, node) %}
            {% set descriptions = {} %}
            {% for column in mart.columns.values() | list + node.columns.values() | list %}
                {% do descriptions.update({column.name: column.description | trim}) %}
            {% endfor %}
            {% do tables.append({
                'name': name,
                'relation': node.relation_name,
                'description': (node.description or mart.description) | trim,
                'column_descriptions': descriptions,
            }) %}
        {% endfor %}
        {% set plan = {'obstacle': epimart.release_obstacle(upstream), 'tables': tables} %}
        create or replace temporary table release_plan as select {{ epimart.text_literal(tojson(plan)) }} as plan
    {% endif %}
{% endmacro %}

{# on-run-end. Says why the model `publication` did not run; when it runs, it speaks for itself. #}
{% macro report_unpublished(results) %}
    {% set own = results | selectattr('node.unique_id', 'eq', 'model.epimart.publication') | list %}
    {% if not own or own[0].status == 'skipped' %}
        {% set failed = results | selectattr('status', 'in', ['error', 'fail']) | map(attribute='node.name') | list %}
        {% do log(
            'Nothing was published, since '
            ~ (failed[0] ~ ' failed' if failed else 'this was not a whole `dbt build`')
            ~ '. Any earlier release is as it was.', info=true
        ) %}
    {% endif %}
{% endmacro %}
