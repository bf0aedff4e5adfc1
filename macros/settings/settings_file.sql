{# The contents of settings.yml in the input folder. dbt reads no file as it parses, so the engine reads it. #}
{% macro settings_file() %}
    {% set folder = env_var('EPIMART_INPUT', '') %}
    {% if not folder and not var('input_models', {}) %}
        {# The demo's folder is written later in the build, and its file says this. #}
        {% set policy = var('epimart_settings').disclosure_settings.release_policy.advised %}
        {{ return({'release_policy': policy, 'breakdowns': ['region', 'income'], 'subgroup_service_use': false}) }}
    {% endif %}
    {% set texts = adapter.dispatch('settings_texts', 'epimart')(folder) if execute and folder else [] %}
    {% if not texts %}{{ return({}) }}{% endif %}
    {% set text = (texts[0] or '').lstrip('\ufeff') %}
    {% set values = fromyaml(text, default='') %}
    {% set names = modules.re.findall('(?m)^[\'"]?(\\w+)[\'"]? *:', text) %}
    {% set faults = [
        (texts | length > 1, 'is there twice, under two spellings. Keep one.'),
        (texts[0] is none or '\x00' in text or '\ufffd' in text, 'is not in UTF-8. Save it as that.'),
        (values is not mapping and values is not none, 'cannot be read. Write a setting a line, as in `last_year: 2020`.'),
    ] %}
    {% for name in names %}
        {% do faults.append((names.count(name) > 1, 'sets ' ~ name ~ ' twice. Keep one.')) %}
    {% endfor %}
    {% for is_found, fault in faults if is_found %}
        {% do exceptions.raise_compiler_error('settings.yml ' ~ fault) %}
    {% endfor %}
    {{ return(values or {}) }}
{% endmacro %}

{% macro default__settings_texts(folder) %}
    {% set pattern = modules.re.sub('([*?[])', '[\\1]', folder) ~ '/[Ss]ettings.y*ml' %}
    {% set query = 'select try(decode(content)) from read_blob(' ~ epimart.text_literal(pattern) ~ ')' %}
    {{ return(run_query(query).rows | map('first') | list) }}
{% endmacro %}

{% macro spark__settings_texts(folder) %}
    {% set texts = [] %}
    {% for path in epimart.spark_input_files().get('settings', {}) if modules.re.search('[.]ya?ml$', path) %}
        {% do run_query(
            'create or replace temporary view epimart_settings using binaryFile options (path '
            ~ epimart.text_literal(path) ~ ')'
        ) %}
        {% do texts.append(run_query('select cast(content as string) from epimart_settings').rows | map('first') | join) %}
    {% endfor %}
    {{ return(texts) }}
{% endmacro %}
