{# Spark replaces the whole folder that it writes, so it gets one of its own below the user's. #}
{% macro write_submission() %}
    {% set path = (epimart.settings_of('spark_inputs').submissions_folder | string).rstrip('/') ~ '/spark_counts' %}
    {% if execute and flags.WHICH in ['build', 'run', 'retry'] %}
        {% do run_query(
            'insert overwrite directory ' ~ epimart.text_literal(path)
            ~ ' using parquet select /*+ repartition(1) */ * from ' ~ this
        ) %}
        {% do log('The counts are in ' ~ path ~ '. Build the marts from them on DuckDB.', info=true) %}
    {% endif %}
{% endmacro %}
