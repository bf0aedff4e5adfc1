select * from {{ epimart.input_table('region_neighbors') }}  -- noqa: AM04
