select * from {{ epimart.input_table('registry') }}
