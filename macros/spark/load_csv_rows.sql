{# Replaces dbt-spark's own, which under `method: session` loads an empty cell as the word None. #}
{% macro spark__load_csv_rows(model, agate_table) %}
    {% set sql %}
        insert into {{ this }} values
        {% for row in agate_table.rows %}
            ({% for name in agate_table.column_names %}
                cast({{ epimart.text_literal(row[name]) }} as {{ model.config.column_types[name] }})
                {{- ',' if not loop.last }}
            {% endfor %}){{ ',' if not loop.last }}
        {% endfor %}
    {% endset %}
    {% do adapter.add_query(sql, abridge_sql_log=true) %}
    {{ return(sql) }}
{% endmacro %}
