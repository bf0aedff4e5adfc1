models:
  - name: int_demography_counts
    description: The rows of claims_counts that life tables and forecasts use, which are of whole, reported years.
  - name: int_projection_checks
    description: One row per message about population_projections.
  - name: int_chiang_life_tables
    description: One row per jurisdiction, condition, year, sex, case status and age group.
  - name: int_forecast_cases
    description: One row per jurisdiction, condition, scenario, future year, sex and span of ages.
  - name: int_backtest_cases
    description: One row per jurisdiction, condition, held-out year and sex.
  - name: int_agreement_statistics
    description: One row per jurisdiction, condition and statistic of agreement with the reference standard.
