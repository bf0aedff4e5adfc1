{# The rows of the CTE `name`, as a check model gives them: `finding` (that name), `severity` and `message`.
   `severity` is error, warning or info, or else SQL for one. `about` lists more columns to keep.
   A row with no message stays unless `where` drops it, so that an error is never lost to a NULL in its text. #}
{% macro finding(name, severity, message='message', about=none, where=none) -%}
    select distinct
        '{{ name }}' as finding,
        {{ "'" ~ severity ~ "'" if severity in ['error', 'warning', 'info'] else severity }} as severity,
        {{ message ~ ('' if message == 'message' else ' as message') ~ (', ' ~ about if about else '') }}
    from {{ name ~ (' where ' ~ where if where else '') }}
{%- endmacro %}

{# An error from a CTE with the columns `study` and `fault`. #}
{% macro study_error(name, about=none, where=none) -%}
    {{ epimart.finding(name, 'error', "format('Study {}: {}.', study, fault)", about, where) }}
{%- endmacro %}
