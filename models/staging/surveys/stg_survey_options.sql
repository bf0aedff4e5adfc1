select * from {{ epimart.input_table('survey_options') }}  -- noqa: AM04
