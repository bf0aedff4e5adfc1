{# The models of ours that this run builds, by unique id. A host's run may have none, and Spark keeps no record. #}
{% macro models_in_run() %}
    {% if not execute or target.type != 'duckdb' or flags.WHICH not in ['build', 'run', 'retry'] %}
        {{ return([]) }}
    {% endif %}
    {% set found = [] %}
    {% for unique_id in selected_resources if unique_id.startswith('model.epimart.') %}
        {% do found.append(unique_id) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# on-run-start. The table last_build says what kind of input the warehouse holds, and whether its build ended. #}
{% macro start_build() %}
    {% set models = epimart.models_in_run() %}
    {% if models and epimart.republished_settings() is not none %}
        {% do epimart.check_whole_build() %}
    {% elif models %}
        {% do epimart.check_warehouse_name() %}
        {% do epimart.check_host_names() %}
        {% do epimart.check_methods(models) %}
        {% do run_query(
            'create schema if not exists epimart_inputs; create table if not exists epimart_inputs.last_build as '
            ~ 'select cast(null as text) as input_kind, cast(null as text) as started_at, true as has_ended'
        ) %}
        {% set held, started_at, has_ended = run_query('from epimart_inputs.last_build').rows[0] %}
        {% set kind = epimart.input_kind() %}
        {% if not has_ended %}
            {% do log(
                'The build that started at ' ~ started_at ~ ' did not reach its end: it was interrupted or killed, '
                ~ 'or the disk was full. A whole build makes every table anew.', info=true
            ) %}
        {% endif %}
        {% do epimart.drop_retired_models(models, 'model.epimart.input_files' in models and held != kind) %}
        {% if 'model.epimart.input_files' not in models %}
            {% if held and held != kind and kind != 'the demo' %}
                {% do exceptions.raise_database_error(
                    'The warehouse holds ' ~ held ~ ', and this selection would not read ' ~ kind ~ '. '
                    ~ 'Put a + before the selection, or build everything.'
                ) %}
            {% endif %}
            {% set kind = held %}
        {% elif held and held != kind %}
            {% do log(
                'The warehouse holds ' ~ held ~ ', and this build reads ' ~ kind ~ '. The two never mix, so every '
                ~ 'table made from the earlier input is dropped first.', info=true
            ) %}
            {% do epimart.drop_models_made_from_inputs() %}
        {% endif %}
        {{ epimart.forget_whole_build(models) }}
        update epimart_inputs.last_build set
            input_kind = {{ epimart.text_literal(kind) }},
            started_at = '{{ run_started_at.strftime("%Y-%m-%d %H:%M UTC") }}',
            has_ended = false
    {% endif %}
{% endmacro %}

{# `epimart demo DIR` marks its folder with the file .epimart-demo. #}
{% macro input_kind() %}
    {% set folder = env_var('EPIMART_INPUT', '') %}
    {% if not folder %}
        {{ return('your data' if var('input_models', {}) else 'the demo') }}
    {% endif %}
    {% set mark = modules.re.sub('([*?[])', '[\\1]', folder) ~ '/.epimart-demo' %}
    {% set is_marked = run_query('from glob(' ~ epimart.text_literal(mark) ~ ')').rows | length > 0 %}
    {{ return('a synthetic folder' if is_marked else 'your data') }}
{% endmacro %}

{# Without this, a build that fails or selects one method would leave the other input's marts beside its own. #}
{% macro drop_models_made_from_inputs() %}
    {% set children = {} %}
    {% for node in graph.nodes.values() if node.package_name == 'epimart' and node.resource_type == 'model' %}
        {% for parent in node.depends_on.nodes %}
            {% do children.setdefault(parent, []).append(node.unique_id) %}
        {% endfor %}
    {% endfor %}
    {% set dropped = [] %}
    {% for unique_id in ['model.epimart.input_files'] recursive %}
        {% if unique_id not in dropped %}
            {% do dropped.append(unique_id) %}
            {% set node = graph.nodes[unique_id] %}
            {% set relation = adapter.get_relation(node.database, node.schema, node.alias) %}
            {% do adapter.drop_relation(relation) if relation %}
            {% do loop(children.get(unique_id, [])) %}
        {% endif %}
    {% endfor %}
{% endmacro %}
