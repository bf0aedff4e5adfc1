{# on-run-start. dbt ignores a var that nothing reads, and a mistyped suppress_below would release too much.
   A var that is unlike any of ours is left alone, since schedulers and host projects pass their own. #}
{% macro check_settings() %}
    {% if not execute or 'model.epimart.' not in selected_resources | join %}{{ return('') }}{% endif %}
    {% set given, from_file, known = invocation_args_dict.get('vars') or {}, epimart.settings_file(), {} %}
    {% for settings in var('epimart_settings').values() %}{% do known.update(settings) %}{% endfor %}

    {% for name in (given | list + from_file | list) if name not in known %}
        {% set similar = [] %}
        {% for setting in known | sort if epimart.is_spelled_alike(name | string | lower, setting) %}
            {% do similar.append(setting) %}
        {% endfor %}
        {% if similar or name in from_file %}
            {% do exceptions.raise_compiler_error(
                ('settings.yml: ' if name in from_file else '') ~ 'There is no setting ' ~ name ~ '. '
                ~ ('Did you mean ' ~ similar | join(' or ') ~ '?' if similar else 'Correct it, or remove it.')
            ) %}
        {% endif %}
    {% endfor %}

    {% set unparsed = {} %}
    {% for group, settings in var('epimart_settings').items() %}
        {% for name, value in epimart.settings_of(group, from_file).items()
            if settings[name].at_parse and value != var(name, settings[name].default) %}
            {% do unparsed.update({name: value}) %}
        {% endfor %}
    {% endfor %}
    {% if unparsed %}
        {% set options = tojson(dict(given, **unparsed)) | replace("'", "'\\''") %}
        {% do exceptions.raise_compiler_error(
            'settings.yml sets ' ~ unparsed | join(' and ') ~ ', which dbt needs before it can read the file. '
            ~ "Run `epimart build`, or: dbt " ~ flags.WHICH ~ " --vars '" ~ options ~ "'"
        ) %}
    {% endif %}
{% endmacro %}

{# The same but for a stretch of up to two letters in each. #}
{% macro is_spelled_alike(one, other) %}
    {% set a, b = one | replace('_', '') | replace('-', ''), other | replace('_', '') %}
    {% set longest = [a | length, b | length] | max %}
    {% for start in range(longest) %}
        {% set end = [longest - start - 2, 0] | max %}
        {% if a[:start] == b[:start] and (end == 0 or a[-end:] == b[-end:]) %}{{ return(true) }}{% endif %}
    {% endfor %}
    {{ return(false) }}
{% endmacro %}
