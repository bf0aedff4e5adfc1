models:
  - name: claims_subgroup_standardized_rates
    description: >
      One row per subgroup and row of claims_standardized_rates.
    data_tests:
      - epimart.one_row_per:
          name: claims_subgroup_standardized_rates_key
          arguments:
            key: [jurisdiction, breakdown, subgroup, condition, year, sex, age_from, age_to, measure, case_status]
    columns:
      - name: jurisdiction
        data_type: string
        description: '{{ doc("jurisdiction") }}'
      - name: breakdown
        data_type: string
        description: '{{ doc("breakdown") }}'
      - name: subgroup
        data_type: string
        description: '{{ doc("subgroup") }}'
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
      - name: case_status
        data_type: string
        description: '{{ doc("claims_case_status") }}'
      - name: standard_population
        data_type: string
        description: The standard, with its weights rescaled to these ages.
      - name: per
        data_type: integer
        description: '{{ doc("per") }}'
      - name: estimate
        data_type: double
        description: The age-standardized rate.
      - name: se
        data_type: double
        description: Its standard error.
      - name: ci_lower
        data_type: double
        description: '{{ doc("ci_lower") }}'
      - name: ci_upper
        data_type: double
        description: '{{ doc("ci_upper") }}'
      - name: numerator
        data_type: bigint
        description: The events behind the rate.
      - name: denominator
        data_type: bigint
        description: The people behind the rate.
      - name: jurisdiction_count
        data_type: integer
        description: '{{ doc("claims_jurisdiction_count") }}'
      - name: empty_age_groups
        data_type: integer
        description: Age groups with nobody in them. Each adds 0 and keeps its weight, which lowers the rate.
      - name: note
        data_type: string
        description: '{{ doc("note") }}'
      - name: warning
        data_type: string
        description: '{{ doc("warning") }}'
      - name: clustered_se
        data_type: double
        description: For visits and days, the standard error that allows for their clustering in people.
      - name: clustered_ci_lower
        data_type: double
        description: '{{ doc("clustered_ci_lower") }}'
      - name: clustered_ci_upper
        data_type: double
        description: '{{ doc("clustered_ci_upper") }}'
