{{ epimart.final_records('physician_claims', 'service_date', ['service_date']) }}
