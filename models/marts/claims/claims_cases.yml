models:
  - name: claims_cases
    description: >
      One row per jurisdiction, condition and person who has met the case definition, run-in included.
      The only mart about single people, and never released.
    data_tests:
      - epimart.one_row_per:
          name: claims_cases_key
          arguments:
            key: [jurisdiction, condition, person_id]
    columns:
      - name: jurisdiction
        data_type: string
        description: The jurisdiction in which the definition was met.
      - name: condition
        data_type: string
        description: '{{ doc("condition") }}'
      - name: person_id
        data_type: string
        description: As in the registry.
      - name: case_date
        data_type: date
        description: The day on which the definition was first met, plus any delay_days.
      - name: case_source
        data_type: string
        description: >
          `hospital`, `physician` or `drug`: whether stays_needed, claims_needed or drugs_needed was met. The first of
          these, if several were on that day.
      - name: case_year
        data_type: integer
        description: The reporting year of the case date, in which the case is incident.
      - name: is_run_in
        data_type: boolean
        description: True if that year is in the run-in.
