{# The values of one group of the catalog, epimart_settings. A var outranks settings.yml, and that the default.
   Vars are judged as dbt parses the project, and the file as a run starts, so a bad value touches no table. #}
{% macro settings_of(group, from_file=none) %}
    {% set from_file = epimart.settings_file() if from_file is none else from_file %}
    {% set values, implied = {}, {} %}
    {% for name, setting in var('epimart_settings')[group].items() %}
        {% set given = var(name, from_file.get(name, implied.get(name, setting.get('default')))) %}
        {% do values.update({name: epimart.checked_setting(name, setting, given)}) %}
        {% do implied.update(setting.choices[given]) if setting.choices is mapping %}
    {% endfor %}
    {{ return(values) }}
{% endmacro %}

{# A group as a select list. A list is `;`-separated text. #}
{% macro setting_columns(group) %}
    {%- set sql_types = {'whole': 'integer', 'number': 'double', 'between': 'double'} -%}
    {%- for name, value in epimart.settings_of(group).items() -%}
        {%- set setting = var('epimart_settings')[group][name] -%}
        {%- set range = sql_types | select('in', setting) | first | default(none) -%}
        {%- if range -%}
            cast({{ 'null' if value is none else value }} as {{ sql_types[range] }})
        {%- elif setting.kind == 'flag' -%}
            {{ value | lower }}
        {%- elif setting.kind == 'models' -%}
            {{ epimart.input_models_setting(value) }}
        {%- else -%}
            {{ epimart.text_literal(value | join(';') if value is sequence and value is not string else value) }}
        {%- endif %} as {{ name }}{{ ', ' if not loop.last }}
    {%- endfor -%}
{% endmacro %}

{# A setting without a default may be empty. settings.py judges alike, and a test holds the two together. #}
{% macro checked_setting(name, setting, value) %}
    {% set bounds = setting.whole or setting.number or setting.between %}
    {% if value is none and (setting.get('default') is none or setting.kind in ['name', 'names']) %}
        {{ return(setting.get('default') if setting.kind == 'names' else none) }}
    {% elif bounds %}
        {% set number = value | float(none) if value is string or (value is number and value is not boolean) else none %}
        {% if number is none or not (bounds[0] <= number <= bounds[1]) or (setting.between and number in bounds)
            or (setting.whole and number != number | int) %}
            {% do epimart.refuse_setting(name, value, 'a number above %s and below %s' | format(*bounds)
                if setting.between else 'a %snumber from %s to %s' | format('whole ' if setting.whole else '', *bounds)) %}
        {% endif %}
        {{ return(number | int if setting.whole else number) }}
    {% elif setting.choices %}
        {% if value not in setting.choices | list %}
            {% do epimart.refuse_setting(name, value, 'one of ' ~ setting.choices | join(', ')) %}
        {% endif %}
    {% elif setting.kind == 'flag' %}
        {% if value | string | lower not in ['true', 'false'] %}
            {% do epimart.refuse_setting(name, value, 'true or false') %}
        {% endif %}
        {{ return(value | string | lower == 'true') }}
    {% elif setting.kind == 'name' and value is not string and value is not number %}
        {% do epimart.refuse_setting(name, value, 'a single name') %}
    {% elif setting.kind == 'names' and value is not string and (value is not sequence or value is mapping or not value) %}
        {% do epimart.refuse_setting(name, value, 'a list of one or more names, such as [a, b]') %}
    {% elif setting.kind == 'models' and (value is not mapping or value.values() | reject('string') | list) %}
        {% do epimart.refuse_setting(name, value, 'a mapping such as {registry: my_model}') %}
    {% endif %}
    {{ return(value) }}
{% endmacro %}

{% macro refuse_setting(name, value, allowed) %}
    {% do exceptions.raise_compiler_error(
        'The setting ' ~ name ~ " cannot be '" ~ value ~ "'. It must be " ~ allowed ~ '.'
    ) %}
{% endmacro %}
