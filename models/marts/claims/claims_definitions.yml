models:
  - name: claims_definitions
    description: One row per condition that was run or has counts, with its case definition in words.
    data_tests:
      - epimart.one_row_per:
          name: claims_definitions_key
          arguments:
            key: [condition]
    columns:
      - name: condition
        data_type: string
        description: '{{ doc("condition") }}'
      - name: rule
        data_type: string
        description: Who is a case, in one sentence made from the definition's rows.
      - name: source
        data_type: string
        description: Who made the definition. NULL if it does not say.
      - name: version
        data_type: string
        description: Which of their versions it is.
      - name: caveats
        data_type: string
        description: Where the rule departs from its source, and what figures it cannot give.
