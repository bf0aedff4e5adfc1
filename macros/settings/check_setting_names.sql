{# on-run-start. dbt ignores a var that nothing reads, and a mistyped suppress_below would release too much.
   A name that is unlike any of ours is left alone, since schedulers and host projects pass their own. #}
{% macro check_setting_names() %}
    {% set given = invocation_args_dict.get('vars') or {} %}
    {% if not execute or not given or 'model.epimart.' not in selected_resources | join %}{{ return('') }}{% endif %}
    {% set known = ['input_models', 'input_schema', 'submissions_folder'] %}
    {% for node in graph.nodes.values() if node.resource_type == 'model' %}
        {% do known.extend(modules.re.findall('(?:_setting|var)\\(\\s*[\'"](\\w+)', node.raw_code)) %}
    {% endfor %}
    {% for name in given if name not in known %}
        {% set similar = [] %}
        {% for setting in known | unique | sort if epimart.is_spelled_alike(name | string | lower, setting) %}
            {% do similar.append(setting) %}
        {% endfor %}
        {% if similar %}
            {% do exceptions.raise_compiler_error(
                'There is no setting ' ~ name ~ '. Did you mean ' ~ similar | join(' or ') ~ '?'
            ) %}
        {% endif %}
    {% endfor %}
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
