sources:
  - name: inputs
    schema: epimart_inputs
    tables:
      - name: population_projections
        description: >
          One row per jurisdiction, scenario, year, sex and single year of age. The years run from a jurisdiction's
          last observed year to the last one to forecast. Without this table there is no forecast.
        columns:
          - name: jurisdiction
            data_type: text
            config: {meta: {default: main}}
            description: As in the registry.
          - name: scenario
            data_type: text
            config: {meta: {default: main}}
            description: The projection's name, such as low or high growth. Each gets its own forecast.
          - name: year
            data_type: integer
            config: {meta: {required: true}}
            description: The calendar year in which the reporting year starts.
          - name: sex
            data_type: text
            config: {meta: {required: true, spelling: sex}}
            description: F or M. Rows for both sexes together are not needed.
          - name: age
            data_type: integer
            config: {meta: {required: true}}
            description: Every age from 0 to at least 85. The oldest stands for that age and over.
          - name: population
            data_type: double
            config: {meta: {required: true}}
            description: People, or thousands of them. Only growth and age structure are used.

      - name: infant_death_rates
        description: >
          One row per jurisdiction and sex, from vital statistics. Life tables use it under age 1, where a registry
          misses the infants who die before they are enrolled.
        columns:
          - name: jurisdiction
            data_type: text
            description: As in the registry. Leave it empty or out for a rate that serves every jurisdiction.
          - name: sex
            data_type: text
            config: {meta: {required: true, spelling: sex}}
            description: F or M.
          - name: death_rate
            data_type: double
            config: {meta: {required: true}}
            description: Deaths under age 1 per infant, such as 0.0052. A value of 1 or more is read as per 1,000.

      - name: life_table_fractions
        description: One row per age group. Replaces the shipped row with the same first age.
        columns:
          - name: age_from
            data_type: integer
            config: {meta: {required: true}}
            description: First age of the group (0, 1, 5, 10 … 80).
          - name: fraction_lived
            data_type: double
            config: {meta: {required: true}}
            description: The share of the age group that those who die in it live through, such as 0.5.
