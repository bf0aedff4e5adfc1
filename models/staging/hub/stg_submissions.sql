select
    *,
    'The submission from ' || jurisdiction || ' (' || _file || ')' as site
from {{ epimart.input_table('submissions') }}
