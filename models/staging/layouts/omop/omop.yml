models:
  - name: omop_people
    description: One row per person.
  - name: omop_deaths
    description: One row per person with a death.
  - name: omop_registry
    description: One row per observation period, and per person or death that has none.
  - name: omop_visits
    description: One row per visit.
  - name: omop_codes
    description: One row per condition or procedure, and per row of another domain that may hold an ICD code.
  - name: omop_worded_types
    description: One row per type of condition record that holds words where others hold ICD codes.
  - name: omop_diagnoses
    description: One row per diagnosis, with whether it is first and whether it is in a stay.
  - name: omop_procedures
    description: One row per procedure, with its stay if it has one.
  - name: omop_physician_claims
    description: One row per diagnosis outside a stay.
  - name: omop_hospital_stays
    description: One row per stay, and further rows for the codes that do not fit in one.
  - name: omop_quality
    description: One row per CDM table and check, for data_quality.
  - name: omop_checks
    description: One row per message about the CDM.
