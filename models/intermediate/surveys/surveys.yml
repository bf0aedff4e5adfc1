models:
  - name: int_survey_population
    description: One row per study that takes its population from the survey, area, age band and class.
  - name: int_survey_population_checks
    description: One row per reason why a survey's weights cannot be a study's population, and their totals.
  - name: int_survey_answers
    description: One row per respondent, with the raw answers behind the design variables and, in `answers`, the others.
  - name: int_survey_recoded_answers
    description: One row per survey, variable and distinct raw answer, with its value and its number of respondents.
  - name: int_survey_sample
    description: One row per respondent, those filtered out or set aside too, since they are part of the design.
  - name: int_survey_replicates
    description: One row per survey with replicate weights, with whether they are used, their scales and the log's message.
  - name: int_survey_replicate_factors
    description: One row per respondent of such a survey, with what each replicate multiplies their weight by.
  - name: int_survey_top_coded
    description: One row per respondent whose age is the highest of the survey or its file, where ages are heaped at it.
  - name: int_survey_warnings
    description: One row per study and warning, with the rows that it `touches`, their `note` and the log's `message`.
  - name: int_survey_corrected_bmi
    description: One row per respondent with a BMI and corrected variable, with the age-sex factor that was applied.
  - name: int_survey_deprivation_fifths
    description: One row per respondent with a place and deprivation variable, with the place's score and fifth.
  - name: int_survey_respondents
    description: >
      One row per usable, included respondent. weight is 1 in a survey without weights and 0 where it is blank; a
      respondent without a psu is one.
  - name: int_survey_values
    description: One row per respondent and variable that has a value, as text and, where it is one, as a number.
  - name: int_survey_answer_counts
    description: One row per survey, variable and distinct raw answer, before it is recoded.
  - name: int_survey_recoded_values
    description: One row per respondent and recoded variable that a study needs.
  - name: int_survey_data_quality
    description: One row per survey and check, for data_quality.
  - name: int_survey_checks
    description: One row per message about a survey's respondents and answers.

unit_tests:
  - name: the_first_rule_whose_conditions_all_hold_gives_the_value
    model: int_survey_recoded_answers
    given:
      - input: ref('stg_survey_variables')
        format: sql
        rows: >
          select 's' as survey, 'onset' as variable, true as has_rules, true as is_number, ['age', 'told'] as sources
      - input: ref('stg_survey_recodes')
        format: sql
        rows: >
          select 's' as survey, 'onset' as variable, null::double as multiplier, *
          from (values
            (1, 'age', [], 80, null, null, null),
            (2, 'told', ['98', '99'], null, null, null, null),
            (3, 'age', [], null, null, 80, null),
            (3, 'told', [], 0, 97, null, '(answer)')
          ) as rules (rule, source, answers, at_least, at_most, below, value)
      - input: ref('int_survey_answer_counts')
        format: sql
        rows: >
          select
            's' as survey, 'onset' as variable, 1 as respondents, first_respondent, age || chr(31) || told as answer
          from (values (1, 80, '70'), (2, 79, '0'), (3, 79, '97'), (4, 79, '098'), (5, 79, '97.5'))
            as answers (first_respondent, age, told)
    expect:
      rows:
        - {first_respondent: 1, number: null, is_unrecoded: false}
        - {first_respondent: 2, number: 0, is_unrecoded: false}
        - {first_respondent: 3, number: 97, is_unrecoded: false}
        - {first_respondent: 4, number: null, is_unrecoded: false}
        - {first_respondent: 5, number: null, is_unrecoded: true}
