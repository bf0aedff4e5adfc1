{% macro person_hash(record) -%}
    {{ epimart.hash_of([record ~ '.jurisdiction', record ~ '.person_id']) }}
{%- endmacro %}

{# One integer for a claim's person and year, found without a join. Unreadable claims share 0. #}
{% macro person_year_key(claim) -%}
    case
        when {{ claim }}._problem is null
            then {{ epimart.xor_year(epimart.person_hash(claim), epimart.reporting_year(claim ~ '.service_date')) }}
        else 0
    end
{%- endmacro %}
