select * from {{ epimart.input_table('physician_claims') }}
