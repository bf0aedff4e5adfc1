{# Sites keep their exports, so a change to the columns or meaning of claims_counts needs a new version here
   and a way to read the old one. A column that a hub can do without may be added. #}
{% macro counts_format_version() %}1{% endmacro %}

{# The columns of claims_counts, but for the two that only an export fills. #}
{% macro counts_columns() -%}
    jurisdiction, condition, year, sex, age_from, age_to, case_status, measure, cast(value as bigint) as value,
    is_run_in, minimum_age, uses_census, year_start_month, definition_hash, measure_hash, site_rows, format_version,
    note_codes
{%- endmacro %}
