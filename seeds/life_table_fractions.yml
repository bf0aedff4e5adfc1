seeds:
  - name: life_table_fractions
    description: >
      One row per closed age group, with Chiang's a: the share of the group that those who die in it live through.
    config:
      column_types: {age_from: integer, fraction_lived: double}
