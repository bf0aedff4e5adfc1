{# DuckDB names a database after its file, and cannot make a view of a schema that has the same name. #}
{% macro check_warehouse_name() %}
    {% set schemas = ['epimart_inputs'] %}
    {% for node in graph.nodes.values() if node.package_name == 'epimart' and node.resource_type in ['model', 'seed'] %}
        {% do schemas.append(node.schema | lower) %}
    {% endfor %}
    {% if target.database | lower in schemas %}
        {% do exceptions.raise_database_error(
            'The warehouse ' ~ target.path ~ ' has the name of one of its schemas, ' ~ target.database | lower
            ~ ', and DuckDB cannot tell the two apart. Rename the file, as in EPIMART_WAREHOUSE=epimart.duckdb.'
        ) %}
    {% endif %}
{% endmacro %}
