select * from {{ epimart.input_table('deprivation_scores') }}  -- noqa: AM04
