models:
  - name: cms_synpuf_registry
    description: One row per beneficiary and yearly file.
  - name: cms_synpuf_physician_claims
    description: One row per carrier claim.
  - name: cms_synpuf_hospital_stays
    description: One row per segment of an inpatient claim.
  - name: cms_synpuf_reference_standard
    description: One row per beneficiary, with whether CMS flagged diabetes in any year.
  - name: cms_synpuf_drug_claims
    description: One row per prescription drug event.
