select * from {{ epimart.input_table('survey_bmi_corrections') }}  -- noqa: AM04
