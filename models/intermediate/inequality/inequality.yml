models:
  - name: int_excess_cases
    description: >
      One row per ranked breakdown and standardized rate: the events of the other subgroups, less those that they would
      have at the best-off subgroup's rates by sex and age group.
