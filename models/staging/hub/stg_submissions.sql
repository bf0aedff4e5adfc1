select
    *,  -- noqa: AM04
    'The submission from ' || jurisdiction || ' (' || _file || ')' as site
from {{ epimart.input_table('submissions') }}
