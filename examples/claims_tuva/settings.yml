input_layout: tuva
year_start_month: 1
# Tuva's sample has one year of claims. With more, remove this line, so that old cases do not pass for new.
run_in_years: 0
