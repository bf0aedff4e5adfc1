models:
  - name: int_age_groups
    description: One row per condition and age group (0, 1 to 4, 5 to 9 … 85+). A minimum age inside a group splits it.
  - name: int_definition_hashes
    description: One row per condition and per comorbidity.
  - name: int_configuration_checks
    description: One row per error in the case definitions, code sets, comorbidities and jurisdictions.
  - name: int_choice_checks
    description: One row per setting that names a condition or a standard that does not exist.
  - name: int_census_parts
    description: One row per row of census_population, condition and age group that takes a share of it.
  - name: int_census_checks
    description: One row per message about census_population that needs no claims.
