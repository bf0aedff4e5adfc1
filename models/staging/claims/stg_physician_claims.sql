select * from {{ epimart.input_table('physician_claims') }}  -- noqa: AM04
