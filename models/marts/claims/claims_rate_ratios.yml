models:
  - name: claims_rate_ratios
    description: >
      One row per jurisdiction, condition, reported year, sex, ages, measure and kind of rate: the rate among cases
      over the rate among non-cases, with delta-method limits.
    data_tests:
      - epimart.one_row_per:
          name: claims_rate_ratios_key
          arguments:
            key: [jurisdiction, condition, year, sex, age_from, age_to, measure, is_standardized]
    columns:
      - name: jurisdiction
        data_type: string
        description: '{{ doc("jurisdiction") }}'
      - name: condition
        data_type: string
        description: '{{ doc("condition") }}'
      - name: year
        data_type: integer
        description: '{{ doc("year") }}'
      - name: sex
        data_type: string
        description: '{{ doc("sex") }}'
      - name: age_from
        data_type: integer
        description: '{{ doc("age_from") }}'
      - name: age_to
        data_type: integer
        description: '{{ doc("age_to") }}'
      - name: age_group
        data_type: string
        description: '{{ doc("age_group") }}'
      - name: measure
        data_type: string
        description: '{{ doc("claims_measure") }}'
      - name: is_standardized
        data_type: boolean
        description: True for a ratio of age-standardized rates.
      - name: estimate
        data_type: double
        description: The rate ratio.
      - name: ci_lower
        data_type: double
        description: '{{ doc("ci_lower") }}'
      - name: ci_upper
        data_type: double
        description: '{{ doc("ci_upper") }}'
      - name: note
        data_type: string
        description: '{{ doc("note") }}'
      - name: warning
        data_type: string
        description: '{{ doc("warning") }}'
