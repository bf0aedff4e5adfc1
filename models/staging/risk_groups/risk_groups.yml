models:
  - name: stg_risk_group_studies
    description: One row per risk-group study.
