select * from {{ epimart.input_table('census_population') }}  -- noqa: AM04
