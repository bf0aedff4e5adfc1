models:
  - name: claims_life_tables
    description: >
      One row per jurisdiction, condition, year, sex, case status and age group: Chiang's abridged life table for
      people with and without the condition, from three years of deaths.
    data_tests:
      - epimart.one_row_per:
          name: claims_life_tables_key
          arguments:
            key: [jurisdiction, condition, year, sex, case_status, age_from]
    columns:
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: condition, data_type: text, description: '{{ doc("condition") }}'}
      - name: year
        data_type: integer
        description: The last of the three years that the table pools.
      - {name: sex, data_type: text, description: '{{ doc("sex") }}'}
      - name: case_status
        data_type: text
        description: "`case` or `non_case`."
      - {name: age_from, data_type: integer, description: '{{ doc("age_from") }}'}
      - {name: age_to, data_type: integer, description: '{{ doc("age_to") }}'}
      - {name: age_group, data_type: text, description: '{{ doc("age_group") }}'}
      - name: jurisdiction_count
        data_type: integer
        description: How many jurisdictions the row sums.
      - name: population
        data_type: bigint
        description: People of this status and age, summed over the three years.
      - name: deaths
        data_type: bigint
        description: Their deaths in the three years.
      - name: rate_source
        data_type: text
        description: >
          Where death_rate comes from: `own` (deaths over population), `non_case` (a group without cases), and under
          age 1 `infant_death_rates` or `all_infants` (the registry's).
      - name: death_rate
        data_type: double
        description: Deaths per person and year, not per 1,000.
      - name: death_probability
        data_type: double
        description: The chance that someone who enters the age group dies in it.
      - name: survivors
        data_type: double
        description: How many of 100,000 newborns reach age_from.
      - name: closure
        data_type: text
        description: "How the open age group was closed: `hsieh` or `constant_hazard`."
      - name: life_expectancy
        data_type: double
        description: Mean years left to live at age_from.
      - name: se
        data_type: double
        description: Standard error of life_expectancy.
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - name: years_of_life_lost
        data_type: double
        description: >
          On `case` rows, the non-cases' life expectancy at this age less the cases'. NULL on `non_case` rows.
      - {name: years_of_life_lost_ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: years_of_life_lost_ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - name: is_imprecise
        data_type: boolean
        description: Whether life_expectancy rests on too little to quote without its interval and note.
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
      - name: warning
        data_type: string
        description: '{{ doc("warning") }}'
