{# These macros need disclosure_settings in the query as `settings`. #}

{% macro is_small(count) -%}
    coalesce({{ count }} between 1 and settings.suppress_below - 1, false)
{%- endmacro %}

{% macro is_imprecise(estimate, se) -%}
    coalesce(100 * {{ se }} > settings.unreliable_rse_percent * abs({{ estimate }}), false)
{%- endmacro %}

{# A count as the policy shows it. Random rounding goes up with a chance in proportion to the remainder. Its draw is a
   hash of the count and `key`, so a count reads the same wherever it appears and on every build, and cannot be averaged
   out. disclosure/policy.py has the other rounding too, for the audit. #}
{% macro rounded_count(count, key) -%}
    cast(case
        when settings.rounding_base is null or {{ count }} = 0 then {{ count }}
        when {{ count }} > 0
            then greatest(settings.rounding_base, (
                {{ count }} + case
                    when settings.release_policy = 'rounding' then settings.rounding_base // 2
                    -- With a signed base, the remainder would be taken in floating point, and always be even.
                    else cast(
                        md5_number(concat_ws(':', {{ key }}, {{ count }})) % cast(settings.rounding_base as uinteger)
                        as integer
                    )
                end
            ) // settings.rounding_base * settings.rounding_base)
    end as bigint)
{%- endmacro %}

{# Byar's approximation of a Poisson limit, for a count that was rounded. #}
{% macro byar_limit(side, count, z) -%}
    {%- if side == 'lower' -%}
        if({{ count }} = 0, 0, {{ count }} * pow(1 - 1 / (9 * {{ count }}) - {{ z }} / sqrt(9 * {{ count }}), 3))
    {%- else -%}
        ({{ count }} + 1) * pow(1 - 1 / (9 * {{ count }} + 9) + {{ z }} / sqrt(9 * {{ count }} + 9), 3)
    {%- endif -%}
{%- endmacro %}

{# The next power of 1.25, which is too coarse to tell the counts in it. #}
{% macro coarse_dispersion(dispersion) -%}
    pow(1.25, ceil(round(ln({{ dispersion }}) / ln(1.25), 9)))
{%- endmacro %}
