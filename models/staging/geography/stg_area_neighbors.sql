select
    geography,
    area,
    neighbor
from {{ epimart.input_table('area_neighbors') }}
where neighbor is not null
