sources:
  - name: cms_synpuf
    schema: epimart_inputs
    description: The files of CMS's DE-SynPUF, as they are published.
    tables:
      - name: beneficiaries
        identifier: cms_synpuf_beneficiaries
        description: One row per person and year.
        config:
          meta: {set_aside: true, file_pattern: "*Beneficiary_Summary*", gives: [registry, reference_standard]}
        columns:
          - name: desynpuf_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The beneficiary.
          - name: bene_birth_dt
            data_type: date
            config: {meta: {required: true}}
            description: Birth date.
          - name: bene_death_dt
            data_type: date
            config: {meta: {required: column, is_decisive: true}}
            description: Death date.
          - name: bene_sex_ident_cd
            data_type: text
            config: {meta: {required: column}}
            description: 1 is male and 2 is female.
          - name: bene_hi_cvrage_tot_mons
            data_type: integer
            config: {meta: {required: column}}
            description: Months of Part A.
          - name: bene_smi_cvrage_tot_mons
            data_type: integer
            config: {meta: {required: column}}
            description: Months of Part B.
          - name: year
            data_type: integer
            config: {meta: {is_decisive: true, other_names: [bene_enrollmt_ref_yr, rfrnc_yr, bene_year, file_year]}}
            description: The year. As CMS publishes the files, it is only in their names.
          - name: sp_diabetes
            data_type: text
            description: CMS's own flag. 1 is yes and 2 is no.

      - name: carrier_claims
        identifier: cms_synpuf_carrier_claims
        description: One row per claim.
        config:
          meta: {set_aside: true, file_pattern: "*Carrier_Claims*", gives: [physician_claims]}
        columns:
          - name: desynpuf_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The beneficiary.
          - name: clm_from_dt
            data_type: date
            config: {meta: {required: true}}
            description: First day of service.
          - name: icd9_dgns_cd_1
            data_type: text
            config: {meta: {required: column, role: code, numbered: true}}
            description: Diagnoses, without dots.

      - name: outpatient_claims
        identifier: cms_synpuf_outpatient_claims
        description: One row per claim of a hospital's outpatient, or per segment of a long one.
        config:
          meta:
            set_aside: true
            file_pattern: "*Outpatient_Claims*"
            gives: [physician_claims]
            only_with: synpuf_outpatient_claims
        columns:
          - name: desynpuf_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The beneficiary.
          - name: clm_id
            data_type: text
            description: The claim, which its segments share.
          - name: segment
            data_type: integer
            description: 2 on a row that continues a claim.
          - name: clm_from_dt
            data_type: date
            config: {meta: {required: true}}
            description: First day of service.
          - name: icd9_dgns_cd_1
            data_type: text
            config: {meta: {required: column, role: code, numbered: true}}
            description: Diagnoses, without dots.

      - name: inpatient_claims
        identifier: cms_synpuf_inpatient_claims
        description: One row per stay, or per segment of a long one.
        config:
          meta: {set_aside: true, file_pattern: "*Inpatient_Claims*", gives: [hospital_stays]}
        columns:
          - name: desynpuf_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The beneficiary.
          - name: clm_id
            data_type: text
            description: The claim, which its segments share.
          - name: segment
            data_type: integer
            description: 2 on a row that continues a claim.
          - name: clm_admsn_dt
            data_type: date
            config: {meta: {required: true}}
            description: Admission date.
          - name: nch_bene_dschrg_dt
            data_type: date
            config: {meta: {required: column}}
            description: Discharge date.
          - name: icd9_dgns_cd_1
            data_type: text
            config: {meta: {required: column, role: code, numbered: true}}
            description: Diagnoses, without dots.
          - name: icd9_prcdr_cd_1
            data_type: text
            config: {meta: {role: code, numbered: true}}
            description: Procedures, without dots.

      - name: prescription_drug_events
        identifier: cms_synpuf_prescription_drug_events
        description: One row per dispensing under Part D.
        config:
          meta: {set_aside: true, optional: true, file_pattern: "*Prescription_Drug_Events*", gives: [drug_claims]}
        columns:
          - name: desynpuf_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The beneficiary.
          - name: srvc_dt
            data_type: date
            config: {meta: {required: true}}
            description: The day of the dispensing.
          - name: prod_srvc_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: The drug's NDC.
