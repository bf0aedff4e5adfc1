{{ config(tags=['claims', 'risk_groups', 'small_area']) }}
{{ epimart.after_claims_checks() }}

with submissions as (
    select
        problem,
        count(*) as row_count,
        min(_file) as example_location
    from {{ ref('int_submitted_counts') }}
    group by problem
),

checks as (
    select
        'submissions' as input_table,
        coalesce(problem, 'used') as check_name,
        row_count,
        if(problem is null, 'used', 'set aside') as action,
        if(problem is null, null, example_location) as example_location
    from submissions
    union all
    select
        'submissions' as input_table,
        'read' as check_name,
        count(*) as row_count,
        'read' as action,
        null as example_location
    from {{ epimart.input_table('submissions') }}
    having count(*) > 0
    {% for part in [
        ref('int_claims_quality'),
        ref('input_quality'),
        ref('survey_data_quality'),
        ref('small_area_data_quality'),
    ] %}
        union all
        select
            input_table,
            check_name,
            row_count,
            action,
            example_location
        from {{ part }}
    {% endfor %}
)

select
    input_table,
    check_name as "check",
    row_count as "rows",  -- noqa: RF06
    action,
    example_location
from checks
order by input_table, list_position(['read', 'used', 'set aside', 'kept'], action), check_name
