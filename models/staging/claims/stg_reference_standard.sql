select * from {{ epimart.input_table('reference_standard') }}  -- noqa: AM04
