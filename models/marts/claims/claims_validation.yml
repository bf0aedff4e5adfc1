models:
  - name: claims_validation
    description: >
      One row per jurisdiction, condition and statistic: how well the case definition agrees with
      reference_standard.
    data_tests:
      - epimart.one_row_per:
          name: claims_validation_key
          arguments:
            key: [jurisdiction, condition, statistic]
    columns:
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: condition, data_type: text, description: '{{ doc("condition") }}'}
      - name: statistic
        data_type: text
        description: "`sensitivity`, `specificity`, `ppv`, `npv`, `kappa` or `youden_index`."
      - name: estimate
        data_type: double
        description: As a fraction, where 1 is perfect.
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - name: true_positives
        data_type: bigint
        description: Cases who have the condition.
      - name: false_positives
        data_type: bigint
        description: Cases who do not have it.
      - name: false_negatives
        data_type: bigint
        description: Non-cases who have it.
      - name: true_negatives
        data_type: bigint
        description: Non-cases who do not have it.
      - name: jurisdiction_count
        data_type: integer
        description: How many jurisdictions the row sums.
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
