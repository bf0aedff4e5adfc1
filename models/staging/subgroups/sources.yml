sources:
  - name: inputs
    schema: epimart_inputs
    tables:
      - name: person_groups
        description: >
          One row per person and span of time, with a column for each of the `breakdowns` that the registry lacks.
        config: {meta: {set_aside: true, takes_breakdowns: true}}
        columns:
          - name: jurisdiction
            data_type: text
            config: {meta: {default: main}}
            description: As in the registry.
          - name: person_id
            data_type: text
            config: {meta: {required: true, role: id}}
            description: As in the registry.
          - name: from_date
            data_type: date
            config: {meta: {is_decisive: true}}
            description: The first day on which the row holds; empty if it always has.
          - name: to_date
            data_type: date
            config: {meta: {is_decisive: true}}
            description: The last such day; empty while it holds.

      - name: subgroups
        description: One row per subgroup that has a name or a rank.
        columns:
          - name: breakdown
            data_type: text
            config: {meta: {required: true}}
            description: One of the `breakdowns`.
          - name: subgroup
            data_type: text
            config: {meta: {required: true, role: id}}
            description: A value of that column.
          - name: name
            data_type: text
            description: What the report calls it.
          - name: rank
            data_type: integer
            description: Its place in an ordered breakdown, such as income. 1 is the most disadvantaged.
