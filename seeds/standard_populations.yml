seeds:
  - name: standard_populations
    description: >
      One row per standard and age group. canada_1991 is Table 4 of the NDSS methods (per 100,000);
      the others are the figures that NCI SEER publishes.
    config:
      column_types: {standard_population: string, age_from: integer, age_to: integer, population: double}
