{# These macros need disclosure_settings in the query as `settings`. #}

{% macro is_small(count) -%}
    coalesce({{ count }} between 1 and settings.suppress_below - 1, false)
{%- endmacro %}

{% macro is_imprecise(estimate, se) -%}
    coalesce(100 * {{ se }} > settings.unreliable_rse_percent * abs({{ estimate }}), false)
{%- endmacro %}

{# Rounds to the policy's base, up with a chance in proportion to the remainder. The draw is a hash of the count and
   `key`, so a count reads the same wherever it appears and on every build, and cannot be averaged out. #}
{% macro randomly_rounded(count, key) -%}
    cast(case
        when settings.rounding_base is null or {{ count }} = 0 then {{ count }}
        when {{ count }} > 0
            then greatest(settings.rounding_base, (
                {{ count }}
                + cast(md5_number(concat_ws(':', {{ key }}, {{ count }})) % settings.rounding_base as integer)
            ) // settings.rounding_base * settings.rounding_base)
    end as bigint)
{%- endmacro %}
