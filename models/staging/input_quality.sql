-- depends_on: {{ ref('input_files') }}
-- What the reader mended or assumed, for data_quality.
select
    input_table,
    check_name,
    cast(sum(row_count) as bigint) as row_count,
    'kept' as action,
    min(example_location) as example_location
from epimart_inputs.remarks
group by input_table, check_name
