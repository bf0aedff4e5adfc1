input_layout: synthea
year_start_month: 1
conditions: [diabetes, hypertension, ischemic_heart_disease, heart_failure, copd, asthma]
# For an export made in 2024, whose first record is from 1968. The long run-in finds the older diagnoses.
# Without these three lines, `epimart check` prints those that suit your export.
first_year: 1968
run_in_years: 47
last_year: 2023
