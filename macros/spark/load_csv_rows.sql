{# Replaces dbt-spark's own, which under `method: session` loads an empty cell as the word None.
   The rows go as one JSON text, since Spark is slow to plan thousands of them as values. #}
{% macro spark__load_csv_rows(model, agate_table) %}
    {% set rows = epimart.text_literal(tojson(agate_table.rows | map('list') | list)) %}
    {% set sql %}
        insert into {{ this }}
        select
            {% for name in agate_table.column_names %}
                cast(cells[{{ loop.index0 }}] as {{ model.config.column_types[name] }}){{ ',' if not loop.last }}
            {% endfor %}
        from (select explode(from_json({{ rows }}, 'array<array<string>>')) as cells)
    {% endset %}
    {% do adapter.add_query(sql, abridge_sql_log=true) %}
    {{ return(sql) }}
{% endmacro %}
