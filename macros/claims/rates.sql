{# The measure and case status of the rate whose numerator is `counts`, joined to its row of int_measures. #}
{% macro rate_of_count() -%}
    case when measures.rate = measures.measure then counts.measure else measures.rate end as measure,
    case when measures.is_by_case_status then counts.case_status else 'all' end as case_status
{%- endmacro %}

{# The warnings on reported rates, for a left join on the key less `apart_from`. #}
{% macro rate_warnings(apart_from=[]) -%}
    {{ epimart.warnings_by(
        epimart.key_columns(apart_from=['sex', 'age_from', 'age_to'] + apart_from),
        '(from ' ~ ref('int_rate_warnings') ~ ' where not is_run_in)'
    ) }}
{%- endmacro %}

{% macro capped_upper_limit(limit, measure) -%}
    case when {{ measure }} = 'prevalence' and {{ limit }} > 1 then 1 else {{ limit }} end
{%- endmacro %}

{% macro poisson_caveat(counts_people) -%}
    case when not {{ counts_people }} then 'interval too narrow: events cluster in people' end
{%- endmacro %}

{# A gamma quantile by Wilson and Hilferty's cube. `z` is below 0 for a lower limit. #}
{% macro gamma_quantile(mean, variance, z) -%}
    ({{ mean }}) * pow(greatest(
        1 - ({{ variance }}) / pow(3 * ({{ mean }}), 2) + ({{ z }}) * sqrt({{ variance }}) / (3 * ({{ mean }})), 0
    ), 3)
{%- endmacro %}

{# A limit of a total of visits or days, whose variance is that between people. The upper allows for one more heavy
   user, since a small group often lacks one: docs/claims.md has the coverage that this gives.
   NULL for a total of 0, which shows no variance. #}
{% macro clustered_limit(side, total, variance, z) -%}
    {%- set user = '3 * (' ~ variance ~ ') / (' ~ total ~ ')' -%}
    case when {{ total }} > 0 and {{ variance }} > 0 then {{
        epimart.gamma_quantile(total, variance, '-' ~ z) if side == 'lower'
        else epimart.gamma_quantile(total ~ ' + ' ~ user, variance ~ ' + pow(' ~ user ~ ', 2)', z)
    }} end
{%- endmacro %}

{# A sum of numbers under 30 billion that is the same in any order, so that two builds agree to the last bit. #}
{% macro exact_sum(term) -%}
    (cast(sum(cast(({{ term }}) * pow(2, 92) as hugeint)) as double) / pow(2, 92))
{%- endmacro %}
