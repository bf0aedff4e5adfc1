{# Whether a list separated by `;` has an item. NULL if there is no list. #}
{% macro lists(list, item) -%}
    (instr(';' || {{ list }} || ';', ';' || {{ item }} || ';') > 0)
{%- endmacro %}

{# A list as people type it, with commas or spaces too, as one separated by `;`. #}
{% macro plain_list(list) -%}
    case when trim({{ list }}) <> ''
        then {{ epimart.joined_in_order("regexp_extract_all(" ~ list ~ ", '[^,; ]+', 0)", ';') }}
    end
{%- endmacro %}

{# Whether the setting `conditions` leaves out a condition, which may be one that only a site defines. #}
{% macro is_not_run(condition) -%}
    (
        not {{ epimart.lists('settings.conditions', condition) }}
        and {{ condition }} not in (select run.condition from {{ ref('stg_case_definitions') }} as run where run.is_selected)
    )
{%- endmacro %}

{% macro claim_kinds() %}{{ return(var('epimart_spellings').kind_of_claim | list) }}{% endmacro %}

{# The columns by which a row of a code set holds for some records and not others. #}
{% macro code_limits() %}
    {{ return(['only_from_year', 'only_to_year', 'only_from_age', 'only_in_jurisdiction', 'only_of_types']) }}
{% endmacro %}

{# Why a row of a code set, with these `limits`, does not hold for a record; NULL if it does. #}
{% macro limit_problem(limits, jurisdiction, year, age, diagnosis_type=none) -%}
    case
        when {{ year }} < {{ limits }}.only_from_year or {{ year }} > {{ limits }}.only_to_year
            then 'the code does not count in this year'
        when {{ age }} < {{ limits }}.only_from_age then 'the code does not count at this age'
        when {{ jurisdiction }} <> {{ limits }}.only_in_jurisdiction then 'the code does not count in this jurisdiction'
        {%- if diagnosis_type %}
        when not {{ epimart.lists(limits ~ '.only_of_types', diagnosis_type) }} then 'the diagnosis is of another type'
        {%- endif %}
    end
{%- endmacro %}

{# The most records that a chain needs. Neither engine's SQL has a loop, so int_spells has a join for each link. #}
{% macro longest_chain() %}
    {% set rules = ref('int_case_rules') %}
    {% if not execute or load_relation(rules) is none %}{{ return(2) }}{% endif %}
    {{ return(run_query('select coalesce(max(needed), 2) from ' ~ rules ~ ' where is_chained')[0][0] | int) }}
{% endmacro %}

{# DuckDB runs a view faster than it writes its many rows. Spark would plan it again for each use. #}
{% macro view_on_duckdb() %}{{ return('table' if target.type == 'spark' else 'view') }}{% endmacro %}
