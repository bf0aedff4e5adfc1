{# Spark's counterpart of the Python reader: a typed view behind each source that the counts are made from. #}
{% macro attach_spark_inputs() %}
    {% if not execute or flags.WHICH not in ['build', 'run', 'retry'] %}{{ return('') }}{% endif %}
    {% set required = ['registry', 'physician_claims', 'hospital_stays'] %}
    {% set optional = [
        'reference_standard', 'census_population', 'missing_measures', 'case_definitions', 'code_sets',
        'comorbidities', 'jurisdictions', 'standard_populations', 'person_groups', 'subgroups', 'drug_claims'
    ] %}
    {% do epimart.close_local_catalog() %}
    {% set files = epimart.spark_input_files() %}
    {% set tables = epimart.spark_catalog_tables() %}
    {% if 'column_map' in files or 'column_map' in tables or var('input_layout', 'epimart') != 'epimart' %}
        {% do epimart.refuse_input(
            'On Spark there is no column_map or input_layout. Rename columns in views, and name their input_schema.'
        ) %}
    {% endif %}

    {% do run_query('create database if not exists epimart_inputs') %}
    {% for source in graph.sources.values() if source.package_name == 'epimart' and source.source_name == 'inputs' %}
        {% set name = source.name %}
        {% set found = none %}
        {% if name in required + optional %}
            {% if name in files and name in tables %}
                {% do epimart.refuse_input(name ~ ' is both in the catalog and in EPIMART_INPUT. Keep one.') %}
            {% elif name in files %}
                {% set found = epimart.spark_file_table(source, files[name], name in required + ['drug_claims']) %}
            {% elif name in tables %}
                {% set found = {'relation': tables[name], 'place': tables[name]} %}
            {% elif name in required %}
                {% do epimart.refuse_input(
                    'There is no table ' ~ name ~ '. Set EPIMART_INPUT to a folder with ' ~ name ~ '.parquet or '
                    ~ name ~ '/, or the var input_schema to a schema that has it.'
                ) %}
            {% endif %}
        {% endif %}
        {# Other sites' submissions join these counts on DuckDB, so that view stays empty. #}
        {% if name in required + optional + ['submissions'] %}
            {% do run_query(
                'create or replace view epimart_inputs.' ~ name ~ ' as ' ~ epimart.spark_typed_query(source, found)
            ) %}
        {% endif %}
    {% endfor %}
    {% set found = epimart.breakdowns_in(api.Relation.create(schema='epimart_inputs', identifier='registry'))
        + epimart.breakdowns_in(api.Relation.create(schema='epimart_inputs', identifier='person_groups')) %}
    {% for name in epimart.breakdowns() if found.count(name) != 1 or name == 'all'
        or not modules.re.fullmatch('[a-z][a-z0-9_]*', name) %}
        {% do epimart.refuse_input(
            'The breakdown ' ~ name ~ ' must be a further column of either registry or person_groups, named with '
            ~ 'letters, digits and _. Add or rename it.'
        ) %}
    {% endfor %}
{% endmacro %}

{% macro refuse_input(message) %}{% do exceptions.raise_database_error(message) %}{% endmacro %}

{# Spark makes these folders under the user's umask, and dbt-spark runs no Python of ours that could change it. #}
{% macro close_local_catalog() %}
    {% if target.host == 'localhost' %}
        {% for folder in ['spark-warehouse', 'metastore_db'] %}
            {% do run_query(
                "select java_method('org.apache.hadoop.fs.FileUtil', 'chmod', '" ~ folder ~ "', 'go-rwx')"
            ) %}
        {% endfor %}
    {% endif %}
{% endmacro %}

{# From a table's name to its entries in EPIMART_INPUT, each with the paths of its files. #}
{% macro spark_input_files() %}
    {% set folder = env_var('EPIMART_INPUT', '') %}
    {% set found = {} %}
    {% if not folder %}{{ return(found) }}{% endif %}
    {% set scheme = '^[A-Za-z][A-Za-z0-9+.-]*:(//[^/]*)?' %}
    {% set steps = modules.re.sub(scheme, '', folder).split('/') | select | list %}
    {% if not modules.re.match(scheme ~ '|/', folder) or '..' in steps or '.' in steps %}
        {% do epimart.refuse_input('On Spark, EPIMART_INPUT must be a full path or a URI, and ' ~ folder ~ ' is not.') %}
    {% endif %}
    {% do run_query(
        "create or replace temporary view epimart_listing using binaryFile options (recursiveFileLookup 'true', path "
        ~ epimart.text_literal(folder) ~ ')'
    ) %}
    {% for (path,) in run_query('select path from epimart_listing') %}
        {% set within = modules.re.sub(scheme, '', path).split('/')[(steps | length) + 1:] %}
        {% set entries = found.setdefault(within[0].split('.')[0] | lower, {}) %}
        {% do entries.setdefault(folder.rstrip('/') ~ '/' ~ within[0], []).append(within | join('/')) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# From a table's name to its relation: the tables of the var input_schema, then the models of input_models. #}
{% macro spark_catalog_tables() %}
    {% set found = {} %}
    {% set schema = epimart.settings_of('spark_inputs').input_schema %}
    {% if schema is not none %}
        {% if not modules.re.fullmatch('\\w+(\\.\\w+)?', schema | string) or schema | lower == 'epimart_inputs' %}
            {% do epimart.refuse_setting('input_schema', schema, 'a schema of yours, such as health.extracts') %}
        {% endif %}
        {% for row in run_query('show tables in ' ~ schema) %}
            {% do found.update({row[1] | lower: schema ~ '.' ~ row[1]}) %}
        {% endfor %}
    {% endif %}
    {% do found.update(fromjson(run_query('select input_models from ' ~ this)[0][0])) %}
    {{ return(found) }}
{% endmacro %}
