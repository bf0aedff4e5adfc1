models:
  - name: risk_group_residuals
    description: >
      One row per study, model and risk group with respondents, for the final model and those compared in Step II part
      2. The compared models share the groups of the largest of them.
    data_tests:
      - epimart.one_row_per:
          name: risk_group_residuals_key
          arguments:
            key: [study, size, risk_group]
    columns:
      - name: study
        data_type: text
        description: '{{ doc("risk_group_study") }}'
      - name: size
        data_type: integer
        description: The model, as in risk_group_models.
      - name: risk_group
        data_type: text
        description: '{{ doc("risk_group_name") }}'
      - name: is_final
        data_type: boolean
        description: Whether this is the final model.
      - name: respondents
        data_type: bigint
        description: '{{ doc("risk_group_respondents") }}'
      - name: respondent_cases
        data_type: bigint
        description: '{{ doc("risk_group_respondent_cases") }}'
      - name: per
        data_type: integer
        description: '{{ doc("per") }}'
      - name: observed
        data_type: double
        description: The group's weighted prevalence, per 100.
      - name: fitted
        data_type: double
        description: The model's risk for the group, per 100.
      - name: residual
        data_type: double
        description: Pearson's residual, on the group's effective sample size.
