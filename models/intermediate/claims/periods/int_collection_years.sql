select
    periods.jurisdiction,
    cast(periods.first_year + steps.step as integer) as year,
    periods.first_year + steps.step < periods.first_reported_year as is_run_in
from {{ ref('int_collection_periods') }} as periods
inner join range(0, 1200) as steps (step) on periods.first_year + steps.step <= periods.last_year
