sources:
  - name: synthea
    schema: epimart_inputs
    description: The columns that are read from Synthea's CSV export.
    tables:
      - name: patients
        identifier: synthea_patients
        description: One row per person.
        config: {meta: {set_aside: true, gives: [registry]}}
        columns:
          - name: id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The person.
          - name: birthdate
            data_type: date
            config: {meta: {required: true}}
            description: Birth date.
          - name: deathdate
            data_type: date
            config: {meta: {required: column, is_decisive: true}}
            description: Death date.
          - name: gender
            data_type: text
            config: {meta: {required: column, spelling: sex}}
            description: F or M.

      - name: encounters
        identifier: synthea_encounters
        description: One row per visit or stay.
        config: {meta: {set_aside: true, gives: [physician_claims, hospital_stays]}}
        columns:
          - name: id
            data_type: text
            config: {meta: {required: true}}
            description: The encounter.
          - name: patient
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The person.
          - name: start
            data_type: date
            config: {meta: {required: true}}
            description: First day.
          - name: stop
            data_type: date
            config: {meta: {required: column}}
            description: Last day.
          - name: encounterclass
            data_type: text
            config: {meta: {required: column}}
            description: A stay is `inpatient`.
          - name: reasoncode
            data_type: text
            config: {meta: {required: column, role: code}}
            description: The diagnosis that it was for.

      - name: conditions
        identifier: synthea_conditions
        description: One row per diagnosis, written once, when it is made.
        config: {meta: {set_aside: true, gives: [physician_claims, hospital_stays]}}
        columns:
          - name: patient
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The person.
          - name: encounter
            data_type: text
            config: {meta: {required: column}}
            description: The encounter at which it was made.
          - name: start
            data_type: date
            config: {meta: {required: true}}
            description: Dates it if that encounter is not in the export.
          - name: code
            data_type: text
            config: {meta: {required: true, role: code}}
            description: The diagnosis.
