models:
  - name: stg_survey_recodes
    description: One row per survey, variable and condition of a rule, from the first recoding that has the variable.
  - name: stg_survey_variables
    description: One row per survey and variable that a study needs, with its source columns and its slot in survey_answers.
  - name: stg_survey_options
    description: One row per survey that has options.
  - name: stg_survey_bmi_corrections
    description: One row per survey and variable of corrected BMI.
  - name: stg_survey_deprivation
    description: One row per survey and variable of deprivation fifths.
  - name: stg_deprivation_scores
    description: One row per index and small unit.
  - name: survey_configuration_checks
    description: One row per error in the surveys' options, recodes and derived variables.
