# Each seed's columns are described on the input table of the same name, in models/staging/claims/configuration.
seeds:
  - name: case_definitions
    description: One row per condition. `diabetes` is the NDSS's 2008 rule; the others are the CCDSS's of 2024.
    config:
      # Without it, dbt keeps the columns that an earlier release gave the table.
      full_refresh: true
      column_types:
        condition: string
        code_set: string
        minimum_age: integer
        stays_needed: integer
        claims_needed: integer
        window_days: integer
        stay_fields: string
        claim_fields: string
        pregnancy_code_set: string
        pregnancy_records: string
        pregnancy_days_before: integer
        pregnancy_days_after: integer
        pregnancy_age_from: integer
        pregnancy_age_to: integer
        disease: string

  - name: code_sets
    description: One row per code, range of codes or diagnosis text in a set.
    config:
      column_types: {code_set: string, code_system: string, code_from: string, code_to: string}

  - name: comorbidities
    description: One row per comorbid hospitalization, from Table 3 and Appendix A of the NDSS methods.
    config:
      column_types: {comorbidity: string, code_set: string, excluding_code_set: string}

  - name: jurisdictions
    description: >
      One row per Canadian province and territory, with the year in which its hospitals took up ICD-10-CA
      (Table 2 of the NDSS methods). Saskatchewan took two years, and has the later.
    config:
      column_types: {jurisdiction: string, icd10_start_year: integer, icd9_procedure_system: string}
