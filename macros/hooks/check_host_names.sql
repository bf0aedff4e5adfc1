{# By default, dbt lets a host project's model, source or dispatched macro stand in for ours of the same name.
   By accident, that would change the figures without a word. #}
{% macro check_host_names() %}
    {% if project_name != 'epimart' %}
        {% set clashes = {} %}
        {% for node in graph.nodes.values() if node.package_name == 'epimart' and node.name != 'input_settings' %}
            {% for parent in node.depends_on.get('nodes', []) if parent.split('.')[1] != 'epimart' %}
                {% do clashes.update({parent: '`require_ref_searches_node_package_before_root: true` under `flags`'}) %}
            {% endfor %}
        {% endfor %}
        {# dbt's parser takes only a literal name in a direct call. #}
        {% set dispatch = adapter.dispatch %}
        {% for name in context['epimart'] if name.startswith('default__') %}
            {% set used = dispatch(name | replace('default__', '', 1), 'epimart').macro %}
            {% if used.package_name != 'epimart' %}
                {% do clashes.update({
                    used.unique_id: '`{macro_namespace: epimart, search_order: [epimart]}` under `dispatch`'
                }) %}
            {% endif %}
        {% endfor %}
        {% set messages = [] %}
        {% for name, cure in clashes | dictsort %}
            {% do messages.append(name ~ " would stand in for epimart's. In dbt_project.yml, add " ~ cure ~ '.') %}
        {% endfor %}
        {% do exceptions.raise_database_error(messages | join('\n')) if messages %}
    {% endif %}
{% endmacro %}
