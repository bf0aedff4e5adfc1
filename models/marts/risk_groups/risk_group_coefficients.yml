models:
  - name: risk_group_coefficients
    description: >
      One row per study, variable and category of the final model, and one for the intercept.
    data_tests:
      - epimart.one_row_per:
          name: risk_group_coefficients_key
          arguments:
            key: [study, variable, category]
    columns:
      - name: study
        data_type: text
        description: '{{ doc("risk_group_study") }}'
      - name: variable
        data_type: text
        description: The variable, or `(intercept)`.
      - name: category
        data_type: text
        description: The category; `all` for the intercept.
      - name: term
        data_type: integer
        description: The order in which to list the rows.
      - name: is_reference
        data_type: boolean
        description: "Whether the others are compared with this one: the first age band, or another variable's largest category."
      - name: respondents
        data_type: bigint
        description: '{{ doc("risk_group_respondents") }}'
      - name: respondent_cases
        data_type: bigint
        description: '{{ doc("risk_group_respondent_cases") }}'
      - name: coefficient
        data_type: double
        description: The log odds ratio.
      - name: se
        data_type: double
        description: The coefficient's standard error, by the study's variance.
      - name: odds_ratio
        data_type: double
        description: Adjusted for the other variables. For the intercept, the odds in the reference group.
      - name: ci_lower
        data_type: double
        description: '{{ doc("ci_lower") }}'
      - name: ci_upper
        data_type: double
        description: '{{ doc("ci_upper") }}'
      - name: p_value
        data_type: double
        description: Wald's test that the coefficient is 0.
      - name: note
        data_type: text
        description: '{{ doc("note") }}'
