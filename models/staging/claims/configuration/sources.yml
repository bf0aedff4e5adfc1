sources:
  - name: inputs
    schema: epimart_inputs
    tables:
      - name: case_definitions
        description: One row per condition. Adds a condition, or replaces a shipped one of the same name.
        columns:
          - name: condition
            data_type: text
            config: {meta: {required: true}}
            description: The condition's name.
          - name: code_set
            data_type: text
            description: The codes that are evidence. Empty means the set named as the condition.
          - name: minimum_age
            data_type: integer
            config: {meta: {required: true}}
            description: Evidence counts in years in which the person is at least this old.
          - name: stays_needed
            data_type: integer
            config: {meta: {required: column}}
            description: How many stays, on different days, make a case. Empty if stays do not count.
          - name: claims_needed
            data_type: integer
            config: {meta: {required: column}}
            description: How many claims, on different days, make a case. Empty if claims do not count.
          - name: window_days
            data_type: integer
            description: The most days from the first to the last of them. Empty means no limit.
          - name: stay_fields
            data_type: text
            description: Which of a stay's diagnoses count, `first` or `all` (the default).
          - name: claim_fields
            data_type: text
            description: Which of a claim's diagnoses count, `first` (the default) or `all`.
          - name: pregnancy_code_set
            data_type: text
            description: The codes that mark a pregnancy. Empty means no exclusion.
          - name: pregnancy_records
            data_type: text
            description: Where they are looked for, `all` (the default), `stays` or `claims`.
          - name: pregnancy_days_before
            data_type: integer
            description: Evidence up to this many days before a pregnancy record is dropped.
          - name: pregnancy_days_after
            data_type: integer
            description: And up to this many days after.
          - name: pregnancy_age_from
            data_type: integer
            description: The youngest age at which a pregnancy record counts. Empty means any.
          - name: pregnancy_age_to
            data_type: integer
            description: The oldest. Empty means any.
          - name: disease
            data_type: text
            description: What it is a definition of, so that two of one disease count once. Empty means its own name.
          - name: maximum_age
            data_type: integer
            description: Evidence counts up to this age, and rates cover no older one. Empty means any.
          - name: drugs_needed
            data_type: integer
            description: How many dispensings, on different days, make a case. Empty if drugs do not count.
          - name: days_apart
            data_type: integer
            description: The least days between successive records of a run. Empty means 1.
          - name: reference_years
            data_type: integer
            description: A person is a case in a year if this many years of records, up to it, meet the rule. Empty is for life.
          - name: stay_code_set
            data_type: text
            description: Replaces code_set for stays.
          - name: claim_code_set
            data_type: text
            description: Replaces code_set for claims.
          - name: claim_kinds
            data_type: text
            description: The values of kind_of_claim that count toward claims_needed, separated by `;`. Empty means all.
          - name: claims_as_stays
            data_type: text
            description: The values of kind_of_claim that count as a stay instead, such as skilled_nursing.
          - name: voiding_code_set
            data_type: text
            description: A record with one of these codes in any field is no evidence.
          - name: undoing_code_set
            data_type: text
            description: Two later claims within window_days, for the same row of this set, undo a case.
          - name: delay_days
            data_type: integer
            description: The case date is this many days after the rule is met. Empty means 0.
          - name: source
            data_type: text
            description: Who made the definition. It is published, as are the next two.
          - name: version
            data_type: text
            description: Which of their versions it is.
          - name: caveats
            data_type: text
            description: What a reader of its figures should know.

      - name: code_sets
        description: One row per code or range. A set named here replaces the whole shipped set of that name.
        columns:
          - name: code_set
            data_type: text
            config: {meta: {required: true}}
            description: The set's name.
          - name: code_system
            data_type: text
            config: {meta: {required: true}}
            description: >
              icd9, icd10, snomed or text for diagnoses; cci, ccp, icd9_procedure, icd10pcs or other for procedures;
              atc, din or ndc for drugs.
          - name: code_from
            data_type: text
            config: {meta: {required: true, role: code}}
            description: A code, which covers all that start with it; or the first of a range; or a whole diagnosis text.
          - name: code_to
            data_type: text
            config: {meta: {role: code}}
            description: The last code of a range, with all that start with it.
          - name: only_whole
            data_type: boolean
            description: Whether the code is matched whole, and covers no longer one.
          - name: only_from_year
            data_type: integer
            description: The first reporting year in which the row counts.
          - name: only_to_year
            data_type: integer
            description: The last.
          - name: only_from_age
            data_type: integer
            description: The youngest age at which the row counts.
          - name: only_in_jurisdiction
            data_type: text
            description: The one jurisdiction in which the row counts.
          - name: only_of_types
            data_type: text
            description: The types that a stay's diagnosis may have, separated by `;`. One without a type counts.

      - name: comorbidities
        description: One row per comorbid hospitalization, published as the measure hospitalized_<comorbidity>.
        columns:
          - name: comorbidity
            data_type: text
            config: {meta: {required: true}}
            description: Its name.
          - name: code_set
            data_type: text
            config: {meta: {required: true}}
            description: The diagnoses and procedures that count, in any field of a stay.
          - name: excluding_code_set
            data_type: text
            description: A stay with one of these codes does not count.

      - name: jurisdictions
        description: One row per jurisdiction whose coding history is known.
        columns:
          - name: jurisdiction
            data_type: text
            config: {meta: {required: true}}
            description: As in the registry.
          - name: icd10_start_year
            data_type: integer
            description: The first reporting year in which its hospitals used ICD-10 throughout.
          - name: icd9_procedure_system
            data_type: text
            config: {meta: {spelling: procedure_system}}
            description: ccp or icd9, for the procedures of ICD-9 stays that have no procedure_system.

      - name: missing_measures
        description: One row per measure that a jurisdiction cannot supply.
        columns:
          - name: jurisdiction
            data_type: text
            config: {meta: {required: true}}
            description: As in the registry.
          - name: measure
            data_type: text
            config: {meta: {required: true}}
            description: A measure of claims_rates other than prevalence and incidence.
          - name: case_status
            data_type: text
            description: case or non_case. Empty means both.
          - name: first_year
            data_type: integer
            description: The first year that lacks it. Empty means from the start.
          - name: last_year
            data_type: integer
            description: The last year that lacks it. Empty means to the end.
