select
    jurisdiction,
    case lower(measure) when 'mortality' then 'deaths' else lower(measure) end as measure,
    nullif(lower(case_status), 'all') as case_status,
    coalesce(first_year, 0) as first_year,
    coalesce(last_year, 9999) as last_year,
    _file
from {{ epimart.input_table('missing_measures') }}
