select * from {{ epimart.input_table('region_population') }}  -- noqa: AM04
