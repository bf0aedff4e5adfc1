{# The table whole_build has a row while all marts are of one finished build. `epimart publish` starts from it. #}

{# The settings that `epimart publish` gives in place of settings.yml. None in any other run. #}
{% macro republished_settings() %}
    {% set text = env_var('EPIMART_PUBLISH_SETTINGS', '') if execute else '' %}
    {{ return(fromjson(text) if text else none) }}
{% endmacro %}

{# The models and seeds that `epimart publish` takes as they are, by unique id. It makes the release again, and whatever
   reads it, as a small-area study with claims does. The boundaries come from input files, and no setting moves them. #}
{% macro kept_by_publish() %}
    {% set upstream = epimart.ancestors('model.epimart.publication') %}
    {% set readers = {} %}
    {% for unique_id, node in upstream.items() %}
        {% for parent in node.depends_on.get('nodes', []) %}
            {% do readers.setdefault(parent, []).append(unique_id) %}
        {% endfor %}
    {% endfor %}
    {% set remade = ['model.epimart.disclosure_settings'] %}
    {% for unique_id in upstream.values() | selectattr('fqn.1', 'eq', 'release')
        | rejectattr('name', 'eq', 'released_boundaries') | map(attribute='unique_id') | list recursive %}
        {% do remade.append(unique_id) %}
        {% do loop(readers.pop(unique_id, [])) %}
    {% endfor %}
    {% set kept = {} %}
    {% for unique_id, node in upstream.items() if node.config.materialized != 'ephemeral' and unique_id not in remade %}
        {% do kept.update({unique_id: node}) %}
    {% endfor %}
    {{ return(kept) }}
{% endmacro %}

{% macro code_of(nodes) %}
    {{ return(local_md5(nodes.values() | map(attribute='checksum.checksum') | sort | join)) }}
{% endmacro %}

{% macro forget_whole_build(models) %}
    {% do run_query(
        'create table if not exists epimart_inputs.whole_build (input text, vars text, settings_file text, code text)'
    ) %}
    {% if models | select('in', epimart.kept_by_publish()) | list %}
        delete from epimart_inputs.whole_build;
    {% endif %}
{% endmacro %}

{# A build that failed only in its release counts, since other settings may be the cure. #}
{% macro record_whole_build(results) %}
    {% set kept = epimart.kept_by_publish() %}
    {% set passed = results | selectattr('status', 'in', ['success', 'pass', 'warn'])
        | map(attribute='node.unique_id') | list %}
    {% set needed = kept | list %}
    {% for unique_id, node in graph.nodes.items() if node.resource_type == 'test' and unique_id in selected_resources
        and not node.depends_on.nodes | reject('in', kept) | list %}
        {% do needed.append(unique_id) %}
    {% endfor %}
    {% if project_name == 'epimart' and not epimart.release_obstacle(kept) and not needed | reject('in', passed) | list %}
        insert into epimart_inputs.whole_build values (
            {{ epimart.text_literal(env_var('EPIMART_INPUT', '')) }},
            {{ epimart.text_literal(toyaml(invocation_args_dict.get('vars') or {})) }},
            {{ epimart.text_literal(toyaml(epimart.settings_file())) }},
            '{{ epimart.code_of(kept) }}'
        );
    {% endif %}
{% endmacro %}

{% macro check_whole_build() %}
    {% set codes = run_query('select code from epimart_inputs.whole_build').rows | map('first') | list %}
    {% if codes != [epimart.code_of(epimart.kept_by_publish())] %}
        {% do exceptions.raise_database_error(
            'The marts were built by other models than this epimart has. Run `epimart build`.'
        ) %}
    {% endif %}
{% endmacro %}
