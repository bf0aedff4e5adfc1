models:
  - name: claims_subgroups
    description: >
      One row per subgroup that has anybody in a reported year.
    data_tests:
      - epimart.one_row_per:
          name: claims_subgroups_key
          arguments:
            key: [breakdown, subgroup]
    columns:
      - name: breakdown
        data_type: string
        description: '{{ doc("breakdown") }}'
      - name: subgroup
        data_type: string
        description: The breakdown's value, or `unknown`.
      - name: name
        data_type: string
        description: Its name in the table subgroups, or else the value again.
      - name: rank
        data_type: integer
        description: Its rank there, where 1 is the most disadvantaged.
