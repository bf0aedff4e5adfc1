select * from {{ epimart.input_table('survey_deprivation') }}  -- noqa: AM04
