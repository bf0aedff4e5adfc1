models:
  - name: stg_case_definitions
    description: One row per condition, shipped or the user's, with its defaults filled in and whether it is run.
  - name: stg_code_sets
    description: One row per code set and code or range, spelled as codes are matched.
  - name: stg_comorbidities
    description: One row per comorbidity, under its measure's name.
  - name: stg_jurisdictions
    description: One row per jurisdiction whose coding history is known.
  - name: stg_missing_measures
    description: One row per jurisdiction, measure, case status and span of years that is not supplied.
