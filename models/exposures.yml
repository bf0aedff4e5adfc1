exposures:
  - name: report
    label: report.html
    type: dashboard
    maturity: high
    description: One self-contained page in the release folder, made from release.duckdb alone, for analysts to forward.
    owner: {name: Whoever runs the build}
    depends_on:
      - ref('publication')
      - ref('released_about')
      - ref('released_boundaries')
      - ref('released_claims_definitions')
      - ref('released_claims_forecasts')
      - ref('released_claims_health_expectancy')
      - ref('released_claims_inequality')
      - ref('released_claims_life_tables')
      - ref('released_claims_multimorbidity')
      - ref('released_claims_person_time_rates')
      - ref('released_claims_rate_ratios')
      - ref('released_claims_rates')
      - ref('released_claims_standardized_rates')
      - ref('released_claims_subgroup_comparisons')
      - ref('released_claims_subgroup_rates')
      - ref('released_claims_subgroup_standardized_rates')
      - ref('released_claims_subgroups')
      - ref('released_claims_trends')
      - ref('released_claims_validation')
      - ref('released_data_quality')
      - ref('released_input_files')
      - ref('released_risk_group_changes')
      - ref('released_risk_group_coefficients')
      - ref('released_risk_group_decisions')
      - ref('released_risk_group_estimates')
      - ref('released_risk_group_models')
      - ref('released_risk_group_residuals')
      - ref('released_risk_group_total_prevalence')
      - ref('released_settings')
      - ref('released_small_area_coefficients')
      - ref('released_small_area_direct_estimates')
      - ref('released_small_area_estimates')
      - ref('released_small_area_models')

  - name: release_files
    label: release.duckdb and its CSV files
    type: application
    maturity: high
    description: The disclosure-safe tables in the release folder, which BI tools and spreadsheets read.
    owner: {name: Whoever runs the build}
    depends_on:
      - ref('publication')
