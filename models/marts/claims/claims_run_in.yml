models:
  - name: claims_run_in
    description: >
      One row per jurisdiction, condition, year and sex, for all ages, run-in years included. It is for choosing
      `run_in_years`: old cases pass for new ones until incidence levels off. Do not report its run-in years.
    data_tests:
      - epimart.one_row_per:
          name: claims_run_in_key
          arguments:
            key: [jurisdiction, condition, year, sex]
    columns:
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: condition, data_type: text, description: '{{ doc("condition") }}'}
      - {name: year, data_type: integer, description: '{{ doc("year") }}'}
      - {name: sex, data_type: text, description: '{{ doc("sex") }}'}
      - name: earlier_years
        data_type: integer
        description: >
          Years of data before this one: the `run_in_years` that would make it the first reported. For `all`, the
          fewest.
      - name: is_run_in
        data_type: boolean
        description: Whether the year is left out of the other marts. For `all`, whether it is in any jurisdiction.
      - name: jurisdiction_count
        data_type: integer
        description: How many jurisdictions the row sums.
      - name: population
        data_type: bigint
        description: Insured people from the condition's minimum age.
      - name: prevalent_cases
        data_type: bigint
        description: Cases among them by the end of the year.
      - name: incident_cases
        data_type: bigint
        description: Cases whose case date is in the year.
      - name: population_at_risk
        data_type: bigint
        description: The population less those who were cases before the year.
      - name: prevalence
        data_type: double
        description: Crude prevalence per 100.
      - name: incidence
        data_type: double
        description: Crude incidence per 1,000 at risk.
      - name: incidence_se
        data_type: double
        description: Its Poisson standard error.
      - name: excess_incidence_percent
        data_type: double
        description: How far incidence is above the next year's, in percent.
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
