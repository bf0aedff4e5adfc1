input_layout: synthea
year_start_month: 1
conditions: [diabetes, hypertension, ischemic_heart_disease, heart_failure, copd, asthma]
# For an export made in 2024, whose whole years are 2015 to 2023. The long run-in finds the older diagnoses.
first_year: 1955
run_in_years: 60
last_year: 2023
