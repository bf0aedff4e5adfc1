models:
  - name: claims_health_expectancy
    description: >
      One row per jurisdiction, condition, year, sex, age and statistic: the lifetime risk of the condition, and the
      years to be lived with and without it, at the rates of three years.
    data_tests:
      - epimart.one_row_per:
          name: claims_health_expectancy_key
          arguments:
            key: [jurisdiction, condition, year, sex, age_from, statistic]
    columns:
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: condition, data_type: text, description: '{{ doc("condition") }}'}
      - name: year
        data_type: integer
        description: The last of the three years that the figure pools.
      - {name: sex, data_type: text, description: '{{ doc("sex") }}'}
      - name: age_from
        data_type: integer
        description: The age from which the rest of life is counted.
      - name: statistic
        data_type: text
        description: >
          `lifetime_risk`, for someone who is free of the condition at this age, or `years_with_condition` and
          `years_without_condition`, for anyone of this age. Those two add up to everyone's life expectancy.
      - name: estimate
        data_type: double
        description: The risk per 100 people, or the mean years.
      - name: se
        data_type: double
        description: Its standard error.
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - name: jurisdiction_count
        data_type: integer
        description: How many jurisdictions the row sums.
      - name: is_imprecise
        data_type: boolean
        description: Whether the estimate rests on too little to quote without its interval and note.
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
      - {name: warning, data_type: text, description: '{{ doc("warning") }}'}
