# Each seed's columns are described on the input table of the same name, in models/staging/claims/configuration.
seeds:
  - name: case_definitions
    description: >
      One row per condition: the NDSS's diabetes of 2008, and the libraries ccdss and ccw. `is_default` marks those that
      run without the setting `conditions`.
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
        maximum_age: integer
        drugs_needed: integer
        days_apart: integer
        reference_years: integer
        stay_code_set: string
        claim_code_set: string
        claim_kinds: string
        claims_as_stays: string
        voiding_code_set: string
        undoing_code_set: string
        delay_days: integer
        is_default: boolean
        library: string
        source: string
        version: string
        caveats: string

  - name: code_sets
    description: One row per code, range of codes or diagnosis text in a set.
    config:
      full_refresh: true
      column_types:
        code_set: string
        code_system: string
        code_from: string
        code_to: string
        only_whole: boolean
        only_from_year: integer
        only_to_year: integer
        only_from_age: integer
        only_in_jurisdiction: string
        only_of_types: string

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
