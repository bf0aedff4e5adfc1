models:
  - name: claims_subgroup_counts
    description: >
      One row per subgroup and row of claims_counts in which it has a count above 0, for reported years and ages. A
      site sends it to a hub with claims_counts. Small counts are not suppressed.
    data_tests:
      - epimart.one_row_per:
          name: claims_subgroup_counts_key
          arguments:
            key: [jurisdiction, breakdown, subgroup, condition, year, sex, age_from, age_to, measure, case_status]
    columns:
      - name: jurisdiction
        data_type: string
        description: The province, state or plan. There is no `all`.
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
        description: F, M or X. There is no `all`.
      - name: age_from
        data_type: integer
        description: '{{ doc("age_from") }}'
      - name: age_to
        data_type: integer
        description: '{{ doc("age_to") }}'
      - name: measure
        data_type: string
        description: As in claims_counts.
      - name: case_status
        data_type: string
        description: As in claims_counts.
      - name: value
        data_type: bigint
        description: The count.
      - name: sum_of_squares
        data_type: bigint
        description: For visits and days, the sum of each person's squared total.
      - name: subgroup_name
        data_type: string
        description: From this build's table subgroups, or else the site's.
      - name: subgroup_rank
        data_type: integer
        description: Likewise.
