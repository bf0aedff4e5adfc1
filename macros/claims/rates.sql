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
