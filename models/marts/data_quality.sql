{{ config(tags=['claims', 'risk_groups', 'small_area']) }}
{{ epimart.after_claims_checks() }}

with checks as (
    {% for part in [
        ref('int_claims_quality'),
        ref('input_quality'),
        ref('survey_data_quality'),
    ] %}
        select input_table, check_name, row_count, action, example_location from {{ part }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    input_table,
    check_name as "check",
    row_count as "rows",
    action,
    example_location
from checks
order by input_table, list_position(['read', 'used', 'set aside', 'kept'], action), check_name
