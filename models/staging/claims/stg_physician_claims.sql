{{ epimart.final_records('physician_claims', 'service_date', ['service_date'], may_lack={'kind_of_claim': 'string'}) }}
