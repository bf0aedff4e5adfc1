models:
  - name: stg_survey_recodes
    description: One row per survey, variable and condition of a rule, from the first recoding that has the variable.
  - name: stg_survey_variables
    description: One row per survey and variable that a study needs, with its source columns and its slot in survey_answers.
