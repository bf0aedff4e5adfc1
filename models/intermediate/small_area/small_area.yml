models:
  - name: int_small_area_respondents
    description: One row per study and respondent, with their class, their share of a new case, and any `problem`.
  - name: int_small_area_counts
    description: One row per study, area and class that has respondents. The paper's n, y, y* and r.
  - name: int_small_area_cells
    description: One row per study, area and class, with its counts and its population. The samplers read it.
  - name: int_small_area_fits
    description: The posterior summaries as proportions, with rows of the levels `model` and `coefficient`.
  - name: int_small_area_survey_fits
    description: The same for the studies without claims as a covariate, which need not wait for their release.
  - name: int_small_area_direct_rates
    description: One row per study, level, area and measure. A weighted ratio and its design-based standard error.
  - name: int_small_area_study_checks
    description: One row per study that is wrong in itself, or does not fit its areas or the settings.
  - name: int_small_area_population
    description: One row per study, area, age group of area_population and combination of categories.
  - name: int_small_area_neighbors
    description: One row per study with the spatial model and pair of neighboring regions.
  - name: int_small_area_borders
    description: One row per geography with the model neighbors and pair of adjoining areas.
  - name: int_small_area_covariates
    description: One row per study, covariate of area_covariates and area that has a value, in the year that is used.
  - name: int_small_area_covariate_checks
    description: One row per message about a study's covariates.
  - name: int_small_area_claims
    description: One row per study, claims covariate and area with a released rate, or one that says why there is none.
  - name: int_small_area_standard
    description: One row per study and age band, with its weight in the standard population.
  - name: int_small_area_population_checks
    description: One row per message about a study's population, standard or neighbors.
  - name: int_small_area_classes
    description: One row per study and class that has respondents or people.
  - name: int_small_area_data_quality
    description: One row per study and check of its respondents, for data_quality.
  - name: int_small_area_count_checks
    description: One row per message about a study's respondents and classes.

unit_tests:
  - name: a_diagnosis_one_year_ago_is_half_a_new_case
    description: Respondents 2 to 7 are 50, and were told at 50, 49, 48, 51, an unknown age, and never.
    model: int_small_area_respondents
    given:
      - input: ref('int_small_area_population_checks')
        rows: []
      - input: ref('int_small_area_population')
        rows: []
      - {input: ref('int_survey_warnings'), rows: []}
      - {input: ref('int_survey_top_coded'), rows: []}
      - input: ref('stg_small_area_studies')
        format: sql
        rows: >
          select 's' as study, 'h' as survey, 'ill' as outcome, 'told' as age_at_diagnosis,
          cast([] as text[]) as class_variables, [20, 50] as bands
      - input: ref('int_survey_respondents')
        format: sql
        rows: >
          select 'h' as survey, range as respondent, if(range = 1, 49, 50) as age, 'F' as sex, 1 as weight,
          'all' as stratum, null as psu, 'a' as area from range(1, 8)
      - input: ref('int_survey_values')
        format: sql
        rows: >
          select 'h' as survey, *, '' as value from (values
          (1, 'ill', 0), (2, 'ill', 1), (3, 'ill', 1), (4, 'ill', 1), (5, 'ill', 1), (6, 'ill', 1), (7, 'ill', 0),
          (2, 'told', 50), (3, 'told', 49), (4, 'told', 48), (5, 'told', 51)) as answers (respondent, variable, number)
    expect:
      rows:
        - {respondent: 1, age_from: 20, new_case: 0}
        - {respondent: 2, age_from: 50, new_case: 1}
        - {respondent: 3, age_from: 50, new_case: 0.5}
        - {respondent: 4, age_from: 50, new_case: 0}
        - {respondent: 5, age_from: 50, new_case: null}
        - {respondent: 6, age_from: 50, new_case: null}
        - {respondent: 7, age_from: 50, new_case: 0}
