{# An external table, so that dropping it leaves the files alone. #}
{% macro spark_file_table(source, entries, is_large) %}
    {% if entries | length > 1 %}
        {% do epimart.refuse_input(source.name ~ ' is there twice, as ' ~ entries | join(' and ') ~ '. Keep one.') %}
    {% endif %}
    {% set path = entries | first %}
    {% do epimart.refuse_versioned_table(path, entries[path]) %}
    {% set formats = [] %}
    {% for file in entries[path] if file.split('.')[-1] | lower not in formats %}
        {% do formats.append(file.split('.')[-1] | lower) %}
    {% endfor %}
    {% if formats != ['parquet'] and (is_large or formats != ['csv']) %}
        {% do epimart.refuse_input(
            path ~ ': on Spark this table is read from Parquet' ~ ('' if is_large else ' or CSV') ~ '. Convert it.'
        ) %}
    {% endif %}
    {% set options = {
        'parquet': "mergeSchema 'true'",
        'csv': "header 'true', escape '\"', multiLine 'true', enforceSchema 'false', mode 'FAILFAST'"
    } %}
    {% set relation = 'epimart_inputs.' ~ source.name ~ '_files' %}
    {% set is_partitioned = epimart.has_partition_columns(source, path, entries[path]) %}
    {% do run_query('drop table if exists ' ~ relation) %}
    {# Spark reads folders' names only when it does not search them. It would take the jurisdiction 01 for 1. #}
    {% set inference = 'spark.sql.sources.partitionColumnTypeInference.enabled' %}
    {% do run_query('set ' ~ inference ~ ' = false') if is_partitioned %}
    {% do run_query(
        'create table ' ~ relation ~ ' using ' ~ formats[0] ~ ' options (' ~ options[formats[0]]
        ~ ", recursiveFileLookup '" ~ (not is_partitioned) | lower ~ "', skipHiveMetadata 'true', path "
        ~ epimart.text_literal(path) ~ ')'
    ) %}
    {% if is_partitioned %}
        {% do run_query('alter table ' ~ relation ~ ' recover partitions') %}
        {% do run_query('reset ' ~ inference) %}
    {% endif %}
    {{ return({'relation': relation, 'place': path.split('/')[-1]}) }}
{% endmacro %}

{# Whether folders such as jurisdiction=ON hold a column that we read. Spark passes over files at other levels. #}
{% macro has_partition_columns(source, path, files) %}
    {% set levels, ours = {}, [] %}
    {% for file in files %}
        {% set keys = modules.re.findall('/([^/=]+)=[^/]*(?=/)', file | lower) %}
        {% do levels.setdefault((keys | join('/'), file.count('/') - 1 - keys | length), file) %}
        {% do ours.extend(keys | select('in', source.columns) | reject('in', ours) | list) %}
    {% endfor %}
    {% if ours and (levels | length > 1 or (levels | first)[1]) %}
        {% do epimart.refuse_input(
            path ~ ' keeps ' ~ ours[0] ~ ' in the names of its folders. On Spark, every file then needs the same '
            ~ 'levels of folders named column=value, and no others. Move files such as '
            ~ levels.values() | list | join(' or ') ~ '.'
        ) %}
    {% endif %}
    {{ return(ours | length > 0) }}
{% endmacro %}

{# Spark's search leaves out names that start with _ or a dot, but a pattern finds them. #}
{% macro refuse_versioned_table(path, files) %}
    {% set patterns = ['*'] %}
    {% set depths = [] %}
    {% for file in files %}{% do depths.append(file.count('/')) %}{% endfor %}
    {% for depth in range(1, depths | max) %}
        {% do patterns.extend(['*/' * depth ~ '_delta_log', '*/' * depth ~ '.hoodie']) %}
    {% endfor %}
    {% if depths | max %}
        {% do run_query(
            'create or replace temporary view epimart_listing using binaryFile options '
            ~ "(recursiveFileLookup 'true', path " ~ epimart.text_literal(path ~ '/{' ~ patterns | join(',') ~ '}') ~ ')'
        ) %}
        {% for (log,) in run_query(
            "select path from epimart_listing where path rlike '/(_delta_log|[.]hoodie)/' limit 1"
        ) %}
            {% do epimart.refuse_input(
                path ~ ' is a ' ~ ('Delta' if '/_delta_log/' in log else 'Hudi') ~ ' table, whose files also hold '
                ~ 'deleted rows. Export it as Parquet, or put it in the catalog and name its input_schema.'
            ) %}
        {% endfor %}
    {% endif %}
{% endmacro %}
