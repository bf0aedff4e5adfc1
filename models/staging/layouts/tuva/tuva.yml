models:
  - name: tuva_registry
    description: One row per span of eligibility.
  - name: tuva_claim_lines
    description: One row per line of a medical claim, with whether it belongs to a stay.
  - name: tuva_physician_claims
    description: One row per claim line outside a stay.
  - name: tuva_hospital_stays
    description: One row per claim line of a stay.
  - name: tuva_drug_claims
    description: One row per line of a pharmacy's claim.
