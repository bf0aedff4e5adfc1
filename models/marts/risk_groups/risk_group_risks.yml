models:
  - name: risk_group_risks
    description: >
      One row per study and risk group of the final model, groups without respondents too. Risks are the model's,
      before any correction for medication.
    data_tests:
      - epimart.one_row_per:
          name: risk_group_risks_key
          arguments:
            key: [study, risk_group]
    columns:
      - name: study
        data_type: text
        description: '{{ doc("risk_group_study") }}'
      - name: risk_group
        data_type: text
        description: '{{ doc("risk_group_name") }}'
      - name: respondents
        data_type: bigint
        description: '{{ doc("risk_group_respondents") }}'
      - name: respondent_cases
        data_type: bigint
        description: '{{ doc("risk_group_respondent_cases") }}'
      - name: per
        data_type: integer
        description: '{{ doc("per") }}'
      - name: estimate
        data_type: double
        description: The modeled risk, per 100.
      - name: se
        data_type: double
        description: Its standard error.
      - name: ci_lower
        data_type: double
        description: '{{ doc("ci_lower") }}'
      - name: ci_upper
        data_type: double
        description: '{{ doc("ci_upper") }}'
      - name: note
        data_type: text
        description: '{{ doc("note") }}'
