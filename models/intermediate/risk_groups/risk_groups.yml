models:
  - name: int_risk_group_area_cells
    description: One row per cell of area_population, and per cell and later period that its region's growth gives.
  - name: int_risk_group_population
    description: One row per study, scenario, year, area, sex, age band and combination of the breakdowns that it uses.
  - name: int_risk_group_categories
    description: One row per study, candidate and survey value, with its category and that category's place in `cell`.
  - name: int_risk_group_respondents
    description: One row per study and respondent of its ages. `lacks` is NULL for those in the sample.
  - name: int_risk_group_cells
    description: One row per study and combination of all its candidates' categories that has respondents.
  - name: int_risk_group_strata
    description: One row per survey and stratum, with its number of PSUs.
  - name: int_risk_group_results
    description: One row per row of a risk-group mart; `result` says which.
  - name: int_risk_group_definition_checks
    description: One row per study whose row of risk_group_studies is wrong in itself.
  - name: int_risk_group_study_checks
    description: One row per way in which a study does not fit its survey.
  - name: int_risk_group_population_checks
    description: One row per message about a study's population.
