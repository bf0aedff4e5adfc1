-- depends_on: {{ ref('input_files') }}
{# No other model says how many of these tables' rows were read and used. #}
{% set uncounted = "('areas', 'area_population', 'region_population', 'population_projections', "
    ~ "'standard_populations', 'subgroups')" %}

-- What the reader mended, assumed or left out, for data_quality.
with remarks as (
    select * from epimart_inputs.remarks
    where action != 'used' or input_table in {{ uncounted }}
),

checks as (
    select input_table, check_name, row_count, action, example_location from remarks
    union all
    -- The models count as read only the rows that reach them.
    select
        input_table,
        'read' as check_name,
        row_count,
        'read' as action,
        null as example_location
    from remarks
    where action != 'kept'
)

select
    input_table,
    check_name,
    cast(sum(row_count) as bigint) as row_count,
    action,
    min(example_location) as example_location
from checks
group by input_table, check_name, action
