-- depends_on: {{ ref('geography_checks') }}

select
    geography,
    area,
    coalesce(name, area) as name,
    region
from {{ epimart.input_table('areas') }}
