{{ epimart.final_records('drug_claims', 'dispense_date', ['dispense_date'], code='drug_code') }}
