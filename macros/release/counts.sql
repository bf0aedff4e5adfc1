{# These macros need disclosure_settings in the query as `settings`. #}

{% macro is_small(count) -%}
    coalesce({{ count }} between 1 and settings.suppress_below - 1, false)
{%- endmacro %}

{% macro is_imprecise(estimate, se) -%}
    coalesce(100 * {{ se }} > settings.unreliable_rse_percent * abs({{ estimate }}), false)
{%- endmacro %}

{# Rounds to a multiple of 10, up with a chance in proportion to the last digit. The draw is a hash of the count and
   `key`, so a count reads the same wherever it appears and on every build, and cannot be averaged out. #}
{% macro randomly_rounded(count, key) -%}
    cast(case
        when settings.release_policy <> 'random_rounding' or {{ count }} = 0 then {{ count }}
        when {{ count }} > 0
            then greatest(10, (
                {{ count }} + cast(md5_number(concat_ws(':', {{ key }}, {{ count }})) % 10 as integer)
            ) // 10 * 10)
    end as bigint)
{%- endmacro %}
