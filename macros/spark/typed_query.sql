{# A table as its source declares it, with `_problem` and `_file`. Empty when `found` is none. #}
{% macro spark_typed_query(source, found) %}
    {% set types = {} %}
    {% for row in (run_query('describe query select * from ' ~ found.relation) if found else []) %}
        {% do types.update({row[0] | lower: row[1]}) %}
    {% endfor %}
    {% set columns, problems, losses = [], [], [] %}
    {% for column in source.columns.values() if not column.config.meta.only_if_given
        or (column.name in types and column.config.meta.goes_with | default(column.name) in types) %}
        {% set meta = column.config.meta %}
        {% set can_lose_value = source.config.meta.set_aside
            and not (meta.required is sameas true or meta.default or meta.is_decisive or meta.spelling == 'sex') %}
        {% set sql_type = 'string' if column.data_type == 'text' else column.data_type %}
        {% if found and meta.required and column.name not in types %}
            {% do epimart.refuse_input(
                found.place ~ ' has no column ' ~ column.name ~ '. It has ' ~ types | join(', ') ~ '. Rename yours.'
            ) %}
        {% endif %}
        {% set names = [column.name] %}
        {% for name in types if meta.numbered and name not in names
            and modules.re.fullmatch(column.name[:-1] ~ '[0-9]+', name) %}
            {% do names.append(name) %}
        {% endfor %}
        {% for name in names %}
            {% if name in types and types[name] != 'void' %}
                {% set given = epimart.spark_given(name, types[name], column.data_type, meta, found.place) %}
                {% set value = epimart.spark_value(given, types[name], column.data_type, meta) %}
                {% if value != given %}
                    {% do (losses if can_lose_value else problems).append(
                        (value ~ ' is null and ' ~ given ~ ' is not null', 'unreadable ' ~ name)
                    ) %}
                {% endif %}
                {% if meta.required is sameas true or (meta.default and source.config.meta.set_aside) %}
                    {% do problems.append((value ~ ' is null', 'missing ' ~ name)) %}
                {% elif sql_type == 'date' %}
                    {% set value = 'case when not ' ~ epimart.is_placeholder(value) ~ ' then ' ~ value ~ ' end' %}
                {% endif %}
            {% else %}
                {% set value = epimart.text_literal(meta.default or none) %}
            {% endif %}
            {% do columns.append('cast(' ~ value ~ ' as ' ~ sql_type ~ ') as `' ~ name ~ '`') %}
        {% endfor %}
    {% endfor %}
    {% for name in (epimart.breakdowns() if source.config.meta.takes_breakdowns else [])
        if name in types and name not in source.columns %}
        {% set given = epimart.spark_given(name, types[name], 'text', {'role': 'id'}, found.place) %}
        {% do columns.append(given ~ ' as `' ~ name ~ '`') %}
    {% endfor %}
    {% set query %}
        select
            {{ columns | join(', ') }},
            case {% for condition, phrase in losses %} when {{ condition }} then '{{ phrase }}: read as empty' {% endfor %}
                when false then '' end as _remark,
            case {% for condition, phrase in problems %} when {{ condition }} then '{{ phrase }}' {% endfor %}
                when false then '' end as _problem,
            {{ epimart.text_literal(found.place if found else '') }} as _file
        {{ 'from ' ~ found.relation if found else 'where false' }}
    {% endset %}
    {% if found and not source.config.meta.set_aside %}
        {% for (problem,) in run_query('select _problem from (' ~ query ~ ') where _problem is not null limit 1') %}
            {% do epimart.refuse_input(found.place ~ ' has a row with ' ~ problem ~ '. Correct it, or remove the row.') %}
        {% endfor %}
    {% endif %}
    {{ return(query) }}
{% endmacro %}

{# The cell, trimmed, and NULL where it says that it is missing. #}
{% macro spark_given(name, stored_type, data_type, meta, place) %}
    {% set is_integer = stored_type in ['tinyint', 'smallint', 'int', 'bigint'] %}
    {% set is_text = modules.re.match('string|varchar|char', stored_type) %}
    {% if data_type == 'date' and stored_type.startswith(('date', 'timestamp')) %}
        {{ return('`' ~ name ~ '`') }}
    {% elif not is_text and (meta.role == 'code' or (meta.role == 'id' and not is_integer)) %}
        {% do epimart.refuse_input(
            place ~ ': ' ~ name ~ ' is stored as ' ~ stored_type ~ ', which loses zeros. Store it as text.'
        ) %}
    {% endif %}
    {% set text = 'trim(cast(`' ~ name ~ '` as string))' %}
    {% set missing = [] %}
    {% for word in var('epimart_spellings').missing %}
        {% do missing.append(epimart.text_literal(word)) %}
    {% endfor %}
    {{ return('case when ' ~ text ~ ' not in (' ~ missing | join(', ') ~ ') then ' ~ text ~ ' end') }}
{% endmacro %}

{# NULL where the cell cannot be read. #}
{% macro spark_value(given, stored_type, data_type, meta) %}
    {% if meta.spelling %}
        {% set value %}
            case
            {% for word, forms in var('epimart_spellings')[meta.spelling].items() %}
                when lower({{ given }}) in ('{{ forms | join("', '") }}') then '{{ word }}'
            {% endfor %}
            {% if meta.spelling == 'sex' %}
                {# Nothing says which number is female, so such a row is set aside and not read as X. #}
                when not coalesce({{ given }} rlike '^[12]$', false) then 'X'
            {% endif %}
            end
        {% endset %}
        {{ return(modules.re.sub('\\s+', ' ', value)) }}
    {% elif data_type == 'date' and stored_type.startswith(('date', 'timestamp')) %}
        {{ return(given if stored_type == 'date' else 'cast(' ~ given ~ ' as date)') }}
    {% elif data_type == 'date' %}
        {# Spark alone would read 2005 as 1 January, and 050331 as a year. #}
        {{ return('try_cast(regexp_extract(' ~ given ~ ", '^([0-9]{4}-[0-9]{2}-[0-9]{2})($|[ T])') as date)") }}
    {% elif data_type == 'integer' %}
        {{ return('try_cast(regexp_replace(' ~ given ~ ", '[.]0$', '') as integer)") }}
    {% endif %}
    {{ return(given if data_type == 'text' else 'try_cast(' ~ given ~ ' as ' ~ data_type ~ ')') }}
{% endmacro %}
