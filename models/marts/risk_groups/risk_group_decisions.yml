models:
  - name: risk_group_decisions
    description: >
      One row per study and step: the method's flowchart filled in, from the sample to the final model. Read it in
      order of step.
    data_tests:
      - epimart.one_row_per:
          name: risk_group_decisions_key
          arguments:
            key: [study, step]
    columns:
      - name: study
        data_type: text
        description: '{{ doc("risk_group_study") }}'
      - name: step
        data_type: integer
        description: The order of the decisions, from 1.
      - name: stage
        data_type: text
        description: Sample, Step I, Step II part 1, Step II part 2, Final model, Step III or Adjustment.
      - name: criterion
        data_type: text
        description: A.1 to A.4, C.1 to C.3, or a word for any other step.
      - name: model
        data_type: text
        description: The variables of the model judged; in part 2, the current model.
      - name: alternative
        data_type: text
        description: In part 2, the alternative model. In Step I, the variable tried.
      - name: value
        data_type: double
        description: The figure that decided, where there is one.
      - name: threshold
        data_type: double
        description: What that figure was held against.
      - name: figures
        data_type: text
        description: The evidence, in words.
      - name: decision
        data_type: text
        description: What followed from it.
