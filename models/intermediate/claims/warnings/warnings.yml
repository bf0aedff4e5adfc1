models:
  - name: int_month_profile
    description: One row per jurisdiction, table and month of the collection period, with its records and the usual number.
  - name: int_record_gaps
    description: One row per jurisdiction, table, year and way in which its records, or those before it, are not whole.
  - name: int_coding_jumps
    description: One row per jurisdiction, condition and year whose incidence differs since the coding changed.
  - name: int_count_warnings
    description: One row per jurisdiction, condition, year, measure and warning, with the warning's line for the log.
