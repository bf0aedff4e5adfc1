sources:
  - name: tuva
    schema: epimart_inputs
    description: The columns that are read from the Tuva Project's input layer.
    tables:
      - name: eligibility
        identifier: tuva_eligibility
        description: One row per person, plan and span of enrollment.
        config: {meta: {set_aside: true, gives: [registry]}}
        columns:
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id, other_names: [patient_id]}}
            description: The person.
          - name: gender
            data_type: text
            config: {meta: {required: column, spelling: sex, other_names: [sex]}}
            description: female, male or unknown.
          - name: birth_date
            data_type: date
            config: {meta: {required: true}}
            description: Birth date.
          - name: death_date
            data_type: date
            description: Death date.
          - name: death_flag
            data_type: boolean
            description: Read only to count the deaths that have no date.
          - name: enrollment_start_date
            data_type: date
            config: {meta: {required: true}}
            description: First covered day.
          - name: enrollment_end_date
            data_type: date
            config: {meta: {required: column, is_decisive: true}}
            description: Last covered day; empty while coverage lasts.

      - name: medical_claim
        identifier: tuva_medical_claim
        description: One row per line of a claim.
        config: {meta: {set_aside: true, gives: [physician_claims, hospital_stays]}}
        columns:
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id, other_names: [patient_id]}}
            description: The person.
          - name: claim_id
            data_type: text
            config: {meta: {required: column}}
            description: The claim, which its lines share.
          - name: claim_type
            data_type: text
            config: {meta: {required: column}}
            description: professional, institutional or undetermined.
          - name: bill_type_code
            data_type: text
            config: {meta: {required: column}}
            description: The kind of facility, of care and of bill, a character each, perhaps after a 0.
          - name: drg_code
            data_type: text
            config: {meta: {other_names: [ms_drg_code]}}
            description: Tells a stay where there is no bill type.
          - name: hcpcs_code
            data_type: text
            description: Tells a line for an ambulance or for equipment.
          - name: place_of_service_code
            data_type: text
            description: 41 and 42 are ambulances.
          - name: claim_start_date
            data_type: date
            config: {meta: {required: column, is_decisive: true}}
            description: First day of service.
          - name: claim_end_date
            data_type: date
            description: Last day of service.
          - name: claim_line_start_date
            data_type: date
            description: Stands in for an empty claim_start_date.
          - name: admission_date
            data_type: date
            description: Day of admission.
          - name: discharge_date
            data_type: date
            description: Day of discharge.
          - name: diagnosis_code_type
            data_type: text
            config: {meta: {spelling: code_system}}
            description: icd-9-cm or icd-10-cm.
          - name: diagnosis_code_1
            data_type: text
            config: {meta: {required: column, role: code, numbered: true}}
            description: Diagnoses.
          - name: procedure_code_type
            data_type: text
            config: {meta: {spelling: procedure_system}}
            description: icd-9-pcs or icd-10-pcs.
          - name: procedure_code_1
            data_type: text
            config: {meta: {role: code, numbered: true}}
            description: Procedures.

      - name: pharmacy_claim
        identifier: tuva_pharmacy_claim
        description: One row per line of a pharmacy's claim.
        config: {meta: {set_aside: true, optional: true, gives: [drug_claims]}}
        columns:
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id, other_names: [patient_id]}}
            description: The person.
          - name: dispensing_date
            data_type: date
            config: {meta: {required: true}}
            description: The day of the dispensing.
          - name: ndc_code
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The drug.
