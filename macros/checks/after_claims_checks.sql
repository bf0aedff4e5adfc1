{# Stops a mart from being rebuilt when the extracts or submissions fail a check. #}
{% macro after_claims_checks() %}
    {% do ref('int_extract_checks') %}
    {% do ref('int_rule_checks') %}
    {% do ref('int_census_checks') %}
    {% do ref('int_exception_checks') %}
    {% do ref('int_hub_checks') %}
    {% do ref('int_subgroup_checks') %}
    {% do ref('int_aggregate_checks') if target.type != 'spark' %}
{% endmacro %}
