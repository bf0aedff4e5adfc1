sources:
  - name: inputs
    schema: epimart_inputs
    tables:
      - name: small_area_studies
        description: One row per small-area study.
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
          - name: year
            data_type: integer
            config: {meta: {required: true}}
            description: The year of the population to use.
          - name: outcome
            data_type: text
            config: {meta: {required: true}}
            description: The survey variable that is 1 for a case, 0 for a non-case and empty if unknown.
          - name: age_bands
            data_type: text
            config: {meta: {required: true}}
            description: Lower bounds of the age bands, such as 20;45;65. Younger respondents are left out.
          - name: class_variables
            data_type: text
            config: {meta: {required: column}}
            description: The survey variables that form classes with age, such as sex;race.
          - name: condition
            data_type: text
            description: The condition's name in the marts. Without it, the outcome's.
          - name: age_at_diagnosis
            data_type: text
            description: The survey variable with the age at diagnosis. Without it there is no incidence.
          - name: models
            data_type: text
            description: Any of basic, extended, spatial and neighbors, `;`-separated. Without it, extended.
          - name: covariates
            data_type: text
            description: Columns of area_covariates, or a condition as in claims:diabetes, `;`-separated.
          - name: prior
            data_type: text
            description: For extended and spatial, paper (the default) or learned, which learns how little areas differ.
          - name: counts
            data_type: text
            description: What the models are fitted to, respondents (the default) or design-weighted effective counts.
          - name: select_by
            data_type: text
            description: What chooses among the models, d (the default) or loo.
          - name: scenario
            data_type: text
            description: The population's scenario. Without it, the year's only scenario, or else `main`.
          - name: population_from
            data_type: text
            description: "`survey` takes the population from its summed weights, in place of area_population."
          - name: survey_years
            data_type: integer
            description: How many years the survey stacks, if each one's weights add up to everyone. Without it, 1.
