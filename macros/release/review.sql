{# The post-hook of release_review: a line for each topic. #}
{% macro log_review() %}
    {% if execute and flags.WHICH in ['build', 'run', 'retry'] %}
        {% set lines %}
            select topic || ': ' || string_agg(
                if(out_of is null, item, format('{:,} of {:,} {}', found, out_of, item)), '; ' order by line
            ) || '.'
            from {{ this }}
            where out_of is distinct from 0
            group by topic
            order by min(line)
        {% endset %}
        {% for line in run_query(lines).rows | map('first') %}{% do log(line, info=true) %}{% endfor %}
    {% endif %}
{% endmacro %}

{# The least and the greatest value that a reader would allow a count, as `name`_low and `name`_high.
   The reader takes a hidden count to be small if it is. Needs disclosure_settings in the query as `settings`. #}
{% macro reader_range(name, shown, true_count) -%}
    {%- set is_random = "settings.release_policy = 'random_rounding'" -%}
    case
        when {{ shown }} = 0 or settings.release_policy = 'suppression' and {{ shown }} > 0 then {{ shown }}
        when {{ epimart.is_small(true_count) }} then 1
        when coalesce({{ shown }} <= settings.round_to, true) then settings.suppress_below
        else greatest(
            settings.suppress_below, {{ shown }} - if({{ is_random }}, settings.round_to - 1, settings.round_to // 2)
        )
    end as {{ name }}_low,
    case
        when {{ shown }} = 0 or settings.release_policy = 'suppression' and {{ shown }} > 0 then {{ shown }}
        when {{ epimart.is_small(true_count) }} then settings.suppress_below - 1
        when {{ shown }} is null then 1000000000
        else {{ shown }} + (settings.round_to - 1) // if({{ is_random }}, 1, 2)
    end as {{ name }}_high
{%- endmacro %}
