models:
  - name: stg_infant_death_rates
    description: One row per jurisdiction and sex.
  - name: stg_life_table_fractions
    description: One row per age group, shipped or the user's.
  - name: stg_population_projections
    description: One row per jurisdiction, scenario, year, sex and year of age.
