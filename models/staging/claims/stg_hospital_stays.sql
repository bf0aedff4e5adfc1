select * from {{ epimart.input_table('hospital_stays') }}  -- noqa: AM04
