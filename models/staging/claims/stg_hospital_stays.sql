{{ epimart.final_records('hospital_stays', 'admission_date', ['admission_date', 'discharge_date']) }}
