models:
  - name: data_quality
    description: >
      One row per input table and check. For each table, the rows read are the rows used plus those set aside.
    data_tests:
      - epimart.one_row_per:
          name: data_quality_key
          arguments:
            key: [input_table, check]
    columns:
      - name: input_table
        data_type: string
        description: The input table.
      - name: check
        data_type: string
        quote: true
        description: "`read`, `used`, the reason for setting rows aside, or a remark on rows that were kept."
      - name: rows
        data_type: bigint
        quote: true
        description: How many rows. A row with several faults counts under the first.
      - name: action
        data_type: string
        description: "`read`, `used`, `set aside` or `kept` (used, with a remark)."
      - name: example_location
        data_type: string
        description: Where to find one such row. It can hold a person id, so it is never released.
