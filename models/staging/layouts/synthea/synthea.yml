models:
  - name: synthea_registry
    description: One row per patient.
  - name: synthea_records
    description: One row per encounter and per condition, with whether it belongs to a stay.
  - name: synthea_physician_claims
    description: One row per encounter or condition outside a stay.
  - name: synthea_hospital_stays
    description: One row per encounter or condition of a stay.
  - name: synthea_checks
    description: One row per message about the export.
