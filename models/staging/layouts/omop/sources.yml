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
            config: {meta: {required: column}}
            description: Year of birth.
          - name: month_of_birth
            data_type: integer
            description: Without it, the birthday is 1 July.
          - name: day_of_birth
            data_type: integer
            description: Without it, the birthday is the 15th.
          - name: birth_datetime
            data_type: date
            description: Gives the month and day where their own columns do not.
          - name: death_datetime
            data_type: date
            description: The day of death, which version 6.0 keeps here.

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
            config: {meta: {required: column, is_decisive: true}}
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
            config: {meta: {required: column}}
            description: The day of death.
          - name: death_datetime
            data_type: date
            description: Stands in for an empty death_date.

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
            config: {meta: {required: column}}
            description: First day.
          - name: visit_end_date
            data_type: date
            config: {meta: {required: column}}
            description: Last day.
          - name: visit_start_datetime
            data_type: date
            description: Stands in for an empty visit_start_date.
          - name: visit_end_datetime
            data_type: date
            description: Stands in for an empty visit_end_date.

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
            config: {meta: {required: column}}
            description: The day of the diagnosis.
          - name: condition_source_value
            data_type: text
            config: {meta: {required: column, role: code}}
            description: The ICD code.
          - name: condition_type_concept_id
            data_type: text
            description: Where the record comes from. Older types also give a diagnosis's position.
          - name: condition_status_concept_id
            data_type: text
            description: Marks a diagnosis as primary or secondary.
          - name: condition_status_source_value
            data_type: text
            description: The same in words.
          - name: condition_source_concept_id
            data_type: text
            description: Tells the code's vocabulary.
          - name: condition_start_datetime
            data_type: date
            description: Stands in for an empty condition_start_date.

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
          - name: procedure_source_concept_id
            data_type: text
            description: Tells the code's vocabulary.
          - name: procedure_type_concept_id
            data_type: text
            description: Where the record comes from.
          - name: procedure_date
            data_type: date
            description: The day of the record.
          - name: procedure_datetime
            data_type: date
            description: Stands in for an empty procedure_date.

      - name: observation
        identifier: omop_observation
        description: Only its rows with an ICD diagnosis code are used.
        config: {meta: {set_aside: true, optional: true}}
        columns:
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The person.
          - name: visit_occurrence_id
            data_type: text
            config: {meta: {role: id}}
            description: The visit, if there is one.
          - name: observation_source_value
            data_type: text
            description: The code.
          - name: observation_source_concept_id
            data_type: text
            description: Tells the code's vocabulary.
          - name: observation_type_concept_id
            data_type: text
            description: Where the record comes from.
          - name: observation_date
            data_type: date
            description: The day of the record.
          - name: observation_datetime
            data_type: date
            description: Stands in for an empty observation_date.
          - name: observation_concept_id
            data_type: text
            description: Tells a relative's disease from the person's own.

      - name: measurement
        identifier: omop_measurement
        description: Only its rows with an ICD diagnosis code are used.
        config: {meta: {set_aside: true, optional: true}}
        columns:
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The person.
          - name: visit_occurrence_id
            data_type: text
            config: {meta: {role: id}}
            description: The visit, if there is one.
          - name: measurement_source_value
            data_type: text
            description: The code.
          - name: measurement_source_concept_id
            data_type: text
            description: Tells the code's vocabulary.
          - name: measurement_type_concept_id
            data_type: text
            description: Where the record comes from.
          - name: measurement_date
            data_type: date
            description: The day of the record.
          - name: measurement_datetime
            data_type: date
            description: Stands in for an empty measurement_date.

      - name: concept
        identifier: omop_concept
        description: The vocabulary, or just its rows for the source concepts in use.
        config: {meta: {set_aside: true, optional: true}}
        columns:
          - name: concept_id
            data_type: text
            description: The concept.
          - name: vocabulary_id
            data_type: text
            description: Such as ICD10CM, ICD9Proc or Read.
          - name: concept_code
            data_type: text
            description: Its code in that vocabulary.
