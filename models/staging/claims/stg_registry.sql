select * from {{ epimart.input_table('registry') }}  -- noqa: AM04
