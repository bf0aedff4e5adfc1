models:
  - name: stg_registry
    description: One row per span of coverage.
  - name: stg_physician_claims
    description: One row per claim or line. One that was denied or reversed has a `_problem`.
  - name: stg_hospital_stays
    description: One row per row of hospital_stays. A stay may have several.
  - name: stg_drug_claims
    description: One row per dispensing. One that was denied or reversed has a `_problem`.
  - name: stg_census_population
    description: One row per jurisdiction, year, sex and age group.
  - name: stg_reference_standard
    description: One row per person and condition whose true status is known.
