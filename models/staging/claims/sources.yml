sources:
  - name: inputs
    schema: epimart_inputs
    tables:
      - name: registry
        description: One row per span of health insurance coverage. A person may have many, and they may overlap.
        config: {meta: {set_aside: true, takes_breakdowns: true}}
        columns:
          - name: jurisdiction
            data_type: text
            config: {meta: {default: main}}
            description: The province, state or plan. The same person_id in two jurisdictions is two people.
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The encrypted insurance number, spelled the same in every table.
          - name: sex
            data_type: text
            config: {meta: {required: column, spelling: sex}}
            description: F or M in any usual spelling. Any other value is X.
          - name: birth_date
            data_type: date
            config: {meta: {required: true}}
            description: The same on all of a person's rows. For a year or a month alone, give a format in column_map.
          - name: death_date
            data_type: date
            description: Empty for the living. It is enough on one of a person's rows.
          - name: coverage_start
            data_type: date
            config: {meta: {required: true}}
            description: First covered day.
          - name: coverage_end
            data_type: date
            config: {meta: {is_decisive: true}}
            description: Last covered day; empty while coverage lasts.

      - name: physician_claims
        description: One row per claim or line, for any diagnosis, since visits are counted from all of them.
        config: {meta: {set_aside: true}}
        columns:
          - name: jurisdiction
            data_type: text
            config: {meta: {default: main}}
            description: As in the registry.
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: As in the registry.
          - name: service_date
            data_type: date
            config: {meta: {required: true}}
            description: The day of the service, not of the billing.
          - name: diagnosis_1
            data_type: text
            config: {meta: {required: column, role: code, numbered: true}}
            description: The first diagnosis code, with or without its dot. Add diagnosis_2 and so on for more.
          - name: diagnosis_text
            data_type: text
            description: The diagnosis in words, read only where diagnosis_1 is empty.
          - name: code_system
            data_type: text
            config: {meta: {spelling: code_system}}
            description: icd9, icd10, snomed or other. Without it, the system is told from the year and the code's shape.
          - name: provider_type
            data_type: text
            config: {meta: {spelling: provider_type}}
            description: gp, specialist or other (dentists, optometrists …). Without it there are no visit measures.
          - name: diagnosis_position
            data_type: integer
            config: {meta: {role: position, only_if_given: true}}
            description: For a file with one diagnosis a row, its place on the claim. 1 is the first.
          - name: claim_id
            data_type: text
            config: {meta: {role: id, only_if_given: true, goes_with: claim_status}}
            description: What ties a reversal to its claim. It is read only beside claim_status.
          - name: claim_status
            data_type: text
            config: {meta: {spelling: claim_status, only_if_given: true}}
            description: paid (or empty), denied, or reversal, which cancels all the person's rows of its claim_id.
          - name: kind_of_claim
            data_type: text
            config: {meta: {spelling: kind_of_claim, only_if_given: true}}
            description: physician (or empty), outpatient, skilled_nursing, home_health or other. Some definitions ask.

      - name: hospital_stays
        description: Acute-care stays. Rows with the same person and admission date are one stay.
        config: {meta: {set_aside: true}}
        columns:
          - name: jurisdiction
            data_type: text
            config: {meta: {default: main}}
            description: As in the registry.
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: As in the registry.
          - name: admission_date
            data_type: date
            config: {meta: {required: true}}
            description: The day of admission, which dates the stay.
          - name: discharge_date
            data_type: date
            description: The day of discharge. Without any there is no hospital_days measure.
          - name: diagnosis_1
            data_type: text
            config: {meta: {required: column, role: code, numbered: true}}
            description: A diagnosis code. Add diagnosis_2 and so on; every field is searched.
          - name: procedure_1
            data_type: text
            config: {meta: {role: code, numbered: true}}
            description: A procedure code. Add procedure_2 and so on. Without any there is no amputation measure.
          - name: code_system
            data_type: text
            config: {meta: {spelling: code_system}}
            description: icd9, icd10, snomed or other. Without it, the system is told from the year and the code's shape.
          - name: procedure_system
            data_type: text
            config: {meta: {spelling: procedure_system}}
            description: cci, ccp, icd9 (ICD-9-CM), icd10pcs or other. Without it, each code's shape tells.
          - name: diagnosis_position
            data_type: integer
            config: {meta: {role: position, only_if_given: true}}
            description: For a file with one diagnosis a row, its place on the stay. 1 is the first.
          - name: claim_id
            data_type: text
            config: {meta: {role: id, only_if_given: true, goes_with: claim_status}}
            description: What ties a reversal to its claim. It is read only beside claim_status.
          - name: claim_status
            data_type: text
            config: {meta: {spelling: claim_status, only_if_given: true}}
            description: paid (or empty), denied, or reversal, which cancels all the person's rows of its claim_id.
          - name: diagnosis_type_1
            data_type: text
            config: {meta: {role: id, numbered: true, only_if_given: true}}
            description: The type of diagnosis_1, such as CIHI's M, 1 or 3. Add diagnosis_type_2 and so on.

      - name: drug_claims
        description: One row per dispensing, for definitions with drugs_needed.
        config: {meta: {set_aside: true}}
        columns:
          - name: jurisdiction
            data_type: text
            config: {meta: {default: main}}
            description: As in the registry.
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: As in the registry.
          - name: dispense_date
            data_type: date
            config: {meta: {required: true}}
            description: The day on which the drug was dispensed.
          - name: drug_code
            data_type: text
            config: {meta: {required: true, role: id}}
            description: An ATC code, a Canadian DIN or an American NDC.
          - name: drug_system
            data_type: text
            config: {meta: {spelling: drug_system}}
            description: atc, din or ndc. Without it, the code's shape tells.
          - name: claim_id
            data_type: text
            config: {meta: {role: id, only_if_given: true, goes_with: claim_status}}
            description: What ties a reversal to its dispensing. It is read only beside claim_status.
          - name: claim_status
            data_type: text
            config: {meta: {spelling: claim_status, only_if_given: true}}
            description: paid (or empty), denied, or reversal, which cancels all the person's rows of its claim_id.

      - name: census_population
        description: >
          One row per jurisdiction, year, sex and age group. A jurisdiction listed here takes these
          denominators in place of its registry's.
        columns:
          - name: jurisdiction
            data_type: text
            config: {meta: {required: true}}
            description: As in the registry.
          - name: year
            data_type: integer
            config: {meta: {required: true}}
            description: The calendar year in which the reporting year starts.
          - name: sex
            data_type: text
            config: {meta: {required: true, spelling: sex}}
            description: F or M. Leave out rows for both sexes together.
          - name: age_from
            data_type: integer
            config: {meta: {required: true}}
            description: First age. Single years, or groups that nest in 0 to 4, 5 to 9 … 85+.
          - name: age_to
            data_type: integer
            config: {meta: {required: column}}
            description: Last age; empty for the open group.
          - name: population
            data_type: double
            config: {meta: {required: true}}
            description: The census estimate.
          - name: deaths
            data_type: double
            description: Deaths from vital statistics. Where given, non-cases' deaths are these less the cases'.

      - name: reference_standard
        description: One row per person and condition whose true status is known, from charts or a survey.
        config: {meta: {set_aside: true}}
        columns:
          - name: jurisdiction
            data_type: text
            config: {meta: {default: main}}
            description: As in the registry.
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: As in the registry.
          - name: condition
            data_type: text
            config: {meta: {required: true}}
            description: The name of the case definition to validate.
          - name: has_condition
            data_type: boolean
            config: {meta: {required: true}}
            description: The true status.
          - name: as_of_date
            data_type: date
            config: {meta: {is_decisive: true}}
            description: The day on which the status held. Empty means the end of the collection period.
