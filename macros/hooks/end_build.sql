{# on-run-end. #}
{% macro end_build(results) %}
    {% if epimart.models_in_run() %}
        {% do epimart.report_unpublished(results) %}
        {% set messages = results | map(attribute='message') | select | join(' ') | lower %}
        {% if modules.re.search('csv error|tprotocolexception|parquet file|decompression fail', messages) %}
            {% do log(
                'An input file is damaged in a part that its samples did not show, or changed during the build. '
                ~ 'Set inspect_all_rows to true to have it named, and copy or export it again.', info=true
            ) %}
        {% endif %}
        {% if modules.re.search('no space left|quota exceeded|file too large|not enough space', messages) %}
            {# Nothing more can be written, so last_build goes on saying that this build did not end. #}
            {% do log('The disk is full. Free some space, and build again.', info=true) %}
        {% else %}
            {% do epimart.report_older_marts(results) %}
            {{ epimart.record_whole_build(results) if epimart.republished_settings() is none }}
            update epimart_inputs.last_build set has_ended = true
        {% endif %}
    {% endif %}
{% endmacro %}

{# When the inputs were read again, a mart that was left out or skipped no longer goes with them. #}
{% macro report_older_marts(results) %}
    {% set built = results | selectattr('status', 'eq', 'success') | map(attribute='node.unique_id') | list %}
    {% if 'model.epimart.input_files' in built %}
        {% set older = [] %}
        {% for node in graph.nodes.values() if node.resource_type == 'model' and node.fqn[:2] == ['epimart', 'marts']
            and node.unique_id not in built and adapter.get_relation(node.database, node.schema, node.alias) %}
            {% do older.append(node.name) %}
        {% endfor %}
        {% if older %}
            {% do log(
                "Warning: these marts were not rebuilt, and hold an earlier build's figures: "
                ~ older | sort | join(', ') ~ '.', info=true
            ) %}
        {% endif %}
    {% endif %}
{% endmacro %}
