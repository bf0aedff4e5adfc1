models:
  - name: risk_group_models
    description: >
      One row per study and candidate model: the first 1, 2 … k variables in order of entry, with the figures that
      Step II judges. A model named by final_variables takes the row of its size.
    data_tests:
      - epimart.one_row_per:
          name: risk_group_models_key
          arguments:
            key: [study, size]
    columns:
      - name: study
        data_type: text
        description: '{{ doc("risk_group_study") }}'
      - name: size
        data_type: integer
        description: The number of variables.
      - name: variables
        data_type: text
        description: The variables in order of entry, `;`-separated.
      - name: entry_p_value
        data_type: double
        description: The last variable's p-value as it entered. Below 1e-308 it reads 0.
      - name: entry_log10_p_value
        data_type: double
        description: Its base-10 logarithm, which does not underflow.
      - name: risk_groups
        data_type: double
        description: The number of combinations of categories, empty ones too.
      - name: outcomes_per_variable
        data_type: double
        description: A.1, unweighted cases over size.
      - name: sparse_groups_percent
        data_type: double
        description: A.2, the percentage of risk groups with fewer respondents than risk_group_sparse_below.
      - name: max_rse_percent
        data_type: double
        description: A.3, the largest relative standard error of an area's cases in the first year.
      - name: modifiable_variables
        data_type: integer
        description: A.4, the number of variables other than age and sex.
      - name: auc
        data_type: double
        description: The unweighted c-index.
      - name: household_correlation
        data_type: double
        description: The working correlation, for `gee`.
      - name: is_initial
        data_type: boolean
        description: Whether Step I ended with this model.
      - name: is_final
        data_type: boolean
        description: Whether the estimates come from this model.
      - name: note
        data_type: text
        description: '{{ doc("note") }}'
