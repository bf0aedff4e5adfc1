sources:
  - name: inputs
    schema: epimart_inputs
    tables:
      - name: risk_group_studies
        description: One row per risk-group study.
        columns:
          - name: study
            data_type: text
            config: {meta: {required: true}}
            description: Your name for the study.
          - name: survey
            data_type: text
            config: {meta: {required: true}}
            description: The name of the file or folder in surveys/.
          - name: geography
            data_type: text
            config: {meta: {required: true}}
            description: As in `areas`.
          - name: outcome
            data_type: text
            config: {meta: {required: true}}
            description: The survey variable that is 1 for a case, 0 for a non-case and empty if unknown.
          - name: age_bands
            data_type: text
            config: {meta: {required: true}}
            description: Lower bounds of the age bands, such as 18;35;45;55;65;75. Younger respondents are left out.
          - name: candidates
            data_type: text
            config: {meta: {required: true}}
            description: The survey variables to select from, `;`-separated. `age` means the bands.
          - name: condition
            data_type: text
            description: The condition's name in the marts. Without it, the outcome's.
          - name: variance
            data_type: text
            description: design (the default), model or gee.
          - name: final_variables
            data_type: text
            description: The candidates to use as the final model, in place of the one that the criteria choose.
          - name: medication
            data_type: text
            description: The variable that is 1 for those on medication. It corrects for unreported diagnoses.
          - name: hba1c
            data_type: text
            description: The variable with HbA1c in percent. It gives undiagnosed and total diabetes.
          - name: subsample_weight
            data_type: text
            description: The variable with the weight of the subsample that has those two. Without it, `weight`.
          - name: year
            data_type: integer
            description: The year that a population from the survey stands for.
          - name: population_from
            data_type: text
            description: "`survey` takes the population from its summed weights, in place of area_population."
          - name: survey_years
            data_type: integer
            description: How many years the survey stacks, if each one's weights add up to everyone. Without it, 1.
