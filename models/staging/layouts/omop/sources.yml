sources:
  - name: omop
    schema: epimart_inputs
    description: The columns that are read from an OMOP CDM, version 5.2 to 5.4.
    tables:
      - name: person
        identifier: omop_person
        description: One row per person.
        config: {meta: {set_aside: true, gives: [registry]}}
        columns:
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The person.
          - name: gender_concept_id
            data_type: text
            config: {meta: {required: column}}
            description: 8532 is female and 8507 is male.
          - name: year_of_birth
            data_type: integer
            config: {meta: {required: true}}
            description: Year of birth.
          - name: month_of_birth
            data_type: integer
            description: Without it, the birthday is 1 July.
          - name: day_of_birth
            data_type: integer
            description: Without it, the birthday is the 15th.

      - name: observation_period
        identifier: omop_observation_period
        description: One row per span in which a person's care is on record. It stands for coverage.
        config: {meta: {set_aside: true, gives: [registry]}}
        columns:
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The person.
          - name: observation_period_start_date
            data_type: date
            config: {meta: {required: true}}
            description: First day.
          - name: observation_period_end_date
            data_type: date
            config: {meta: {required: column}}
            description: Last day.

      - name: death
        identifier: omop_death
        description: One row per death.
        config: {meta: {set_aside: true, gives: [registry]}}
        columns:
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The person.
          - name: death_date
            data_type: date
            config: {meta: {required: true}}
            description: The day of death.

      - name: visit_occurrence
        identifier: omop_visit_occurrence
        description: One row per visit or stay.
        config: {meta: {set_aside: true, gives: [hospital_stays]}}
        columns:
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The person.
          - name: visit_occurrence_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The visit.
          - name: visit_concept_id
            data_type: text
            config: {meta: {required: column}}
            description: The kind of visit.
          - name: visit_start_date
            data_type: date
            config: {meta: {required: true}}
            description: First day.
          - name: visit_end_date
            data_type: date
            config: {meta: {required: column}}
            description: Last day.

      - name: condition_occurrence
        identifier: omop_condition_occurrence
        description: One row per diagnosis.
        config: {meta: {set_aside: true, gives: [physician_claims]}}
        columns:
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The person.
          - name: visit_occurrence_id
            data_type: text
            config: {meta: {required: column, role: id}}
            description: The visit, if there is one.
          - name: condition_start_date
            data_type: date
            config: {meta: {required: true}}
            description: The day of the diagnosis.
          - name: condition_source_value
            data_type: text
            config: {meta: {required: column, role: code}}
            description: The ICD code.
          - name: condition_type_concept_id
            data_type: text
            description: Where the record comes from.
          - name: condition_status_concept_id
            data_type: text
            description: 32902 marks the primary diagnosis.

      - name: procedure_occurrence
        identifier: omop_procedure_occurrence
        description: One row per procedure. Without it there is no amputation measure.
        config: {meta: {set_aside: true, optional: true}}
        columns:
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The person.
          - name: visit_occurrence_id
            data_type: text
            config: {meta: {required: column, role: id}}
            description: The visit, if there is one.
          - name: procedure_source_value
            data_type: text
            config: {meta: {required: column}}
            description: The procedure's code.
