{% macro rate_per(measure) -%}
    case
        when {{ measure }} = 'prevalence' then 100
        when {{ measure }} in ('gp_visits', 'specialist_visits', 'hospital_days') then 1
        else 1000
    end
{%- endmacro %}

{% macro capped_upper_limit(limit, measure) -%}
    case when {{ measure }} = 'prevalence' and {{ limit }} > 1 then 1 else {{ limit }} end
{%- endmacro %}

{% macro poisson_caveat(measure) -%}
    case when {{ epimart.rate_per(measure) }} = 1 then 'interval too narrow: events cluster in people' end
{%- endmacro %}

{# Stops a mart from being rebuilt when the extracts or submissions fail a check. #}
{% macro after_claims_checks() %}
    {% do ref('int_extract_checks') %}
    {% do ref('int_exception_checks') %}
    {% do ref('int_hub_checks') %}
{% endmacro %}
