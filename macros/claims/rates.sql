{% macro rate_per(measure) -%}
    case
        when {{ measure }} = 'prevalence' then 100
        when {{ measure }} in ('gp_visits', 'specialist_visits', 'hospital_days') then 1
        else 1000
    end
{%- endmacro %}

{# The measure and case status of the rate whose numerator is a row of claims_counts, named `counts`. #}
{% macro rate_of_count() -%}
    case counts.measure
        when 'population' then 'prevalence'
        when 'incident_cases' then 'incidence'
        when 'deaths' then 'mortality'
        else counts.measure
    end as measure,
    case when counts.measure in ('population', 'incident_cases') then 'all' else counts.case_status end as case_status
{%- endmacro %}

{# The warnings on reported rates, for a left join on `keys`. #}
{% macro rate_warnings(keys) -%}
    {{ epimart.warnings_by(keys, '(from ' ~ ref('int_rate_warnings') ~ ' where not is_run_in)') }}
{%- endmacro %}

{% macro capped_upper_limit(limit, measure) -%}
    case when {{ measure }} = 'prevalence' and {{ limit }} > 1 then 1 else {{ limit }} end
{%- endmacro %}

{% macro poisson_caveat(measure) -%}
    case when {{ epimart.rate_per(measure) }} = 1 then 'interval too narrow: events cluster in people' end
{%- endmacro %}
