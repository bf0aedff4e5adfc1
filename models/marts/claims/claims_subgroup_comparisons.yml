models:
  - name: claims_subgroup_comparisons
    description: >
      One row per subgroup and row of claims_standardized_rates: the indirectly standardized ratio to its
      jurisdiction.
    data_tests:
      - epimart.one_row_per:
          name: claims_subgroup_comparisons_key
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
      - name: measure
        data_type: string
        description: '{{ doc("claims_measure") }}'
      - name: case_status
        data_type: string
        description: '{{ doc("claims_case_status") }}'
      - name: age_group
        data_type: string
        description: '{{ doc("age_group") }}'
      - name: observed
        data_type: bigint
        description: The subgroup's cases, new cases, deaths, visits, days or people hospitalized.
      - name: expected
        data_type: double
        description: How many it would have at its jurisdiction's rates by sex and age group.
      - name: estimate
        data_type: double
        description: observed / expected.
      - name: ci_lower
        data_type: double
        description: '{{ doc("ci_lower") }}'
      - name: ci_upper
        data_type: double
        description: '{{ doc("ci_upper") }}'
      - name: subgroup_count
        data_type: integer
        description: How many subgroups are compared together.
      - name: comparison
        data_type: string
        description: >
          `high`, `low` or `neither`. By chance alone, any of those subgroups is high or low at most 1 −
          confidence_level of the time.
      - name: note
        data_type: string
        description: '{{ doc("note") }}'
      - name: warning
        data_type: string
        description: '{{ doc("warning") }}'
