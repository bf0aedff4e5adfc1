{# The newest format of a submission. Sites keep their exports, so a change to the columns or meaning of the counts needs
   a new version here and a way to read the old ones. A column that a hub can do without may be added.
   2 has subgroups' rows or a washout, which a hub that knows only 1 would misread. #}
{% macro counts_format_version() %}2{% endmacro %}

{# Columns of claims_counts that only some rows fill, and that earlier submissions lack. #}
{% macro further_sums() %}
    {{ return(['sum_of_squares', 'covered_events', 'covered_days', 'with_2_diseases', 'with_3_diseases']) }}
{% endmacro %}

{# The columns of claims_counts, but for the two that only an export fills. #}
{% macro counts_columns(format_version='if(washout_days > 0, 2, 1)') -%}
    jurisdiction, condition, year, sex, age_from, age_to, case_status, measure, cast(value as bigint) as value,
    is_run_in, minimum_age, uses_census, year_start_month, definition_hash, measure_hash, site_rows,
    {{ format_version }} as format_version, note_codes, washout_days,
    {% for name in epimart.further_sums() %}cast({{ name }} as bigint) as {{ name }}, {% endfor %}counted_conditions
{%- endmacro %}
