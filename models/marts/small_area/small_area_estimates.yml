models:
  - name: small_area_estimates
    description: >
      One row per study, model, level, area, measure, is_standardized and age group: posterior summaries of
      Barker et al.'s model, applied to the population. Filter on is_selected for one answer per study.
    data_tests:
      - epimart.one_row_per:
          name: small_area_estimates_key
          arguments:
            key: [study, model, level, area, measure, is_standardized, age_from, age_to]
    columns:
      - {name: study, data_type: text, description: '{{ doc("small_area_study") }}'}
      - name: model
        data_type: text
        description: >
          `basic`, `extended`, `spatial` or `neighbors`. Where different models win the two parts, the selected
          incidence rows name both, prevalence first: `extended+basic`.
      - {name: level, data_type: text, description: '{{ doc("small_area_level") }}'}
      - {name: area, data_type: text, description: '{{ doc("small_area_area") }}'}
      - {name: measure, data_type: text, description: '{{ doc("small_area_measure") }}'}
      - {name: is_standardized, data_type: boolean, description: True for the age-adjusted rate over all ages.}
      - {name: age_from, data_type: integer, description: '{{ doc("age_from") }}'}
      - {name: age_to, data_type: integer, description: '{{ doc("age_to") }}'}
      - {name: age_group, data_type: text, description: '{{ doc("age_group") }}'}
      - {name: condition, data_type: text, description: '{{ doc("condition") }}'}
      - {name: geography, data_type: text, description: '{{ doc("small_area_geography") }}'}
      - {name: year, data_type: integer, description: '{{ doc("small_area_year") }}'}
      - {name: area_name, data_type: text, description: '{{ doc("small_area_area_name") }}'}
      - {name: region, data_type: text, description: The region of an area. NULL at other levels.}
      - {name: standard_population, data_type: text, description: The standard of an age-adjusted row.}
      - {name: is_selected, data_type: boolean, description: True for the rows of the selected models.}
      - {name: population, data_type: double, description: People of these ages who live there.}
      - name: cases
        data_type: double
        description: >
          Posterior mean of the number of cases: all cases for prevalence, otherwise the year's new ones.
          Age-adjusted rows repeat the crude row's.
      - {name: cases_ci_lower, data_type: double, description: Lower limit of the posterior interval for cases.}
      - {name: cases_ci_upper, data_type: double, description: Upper limit of the posterior interval for cases.}
      - {name: per, data_type: integer, description: '{{ doc("per") }}'}
      - {name: estimate, data_type: double, description: Posterior mean of the rate.}
      - {name: se, data_type: double, description: Posterior standard deviation of the rate.}
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - {name: cv, data_type: double, description: "Coefficient of variation: se over estimate, as a fraction."}
      - name: probability_above_overall
        data_type: double
        description: Posterior probability that the rate exceeds the total's for the same row. NULL for the total.
      - {name: rank, data_type: integer, description: Posterior median of the rank within the level; 1 is the highest rate.}
      - {name: rank_ci_lower, data_type: integer, description: The smallest rank in the posterior interval.}
      - {name: rank_ci_upper, data_type: integer, description: The largest rank in the posterior interval.}
      - {name: r_hat, data_type: double, description: "Rank-normalized split R-hat, the larger of bulk and folded."}
      - {name: ess, data_type: double, description: Rank-normalized bulk effective sample size.}
      - {name: ess_tail, data_type: double, description: Effective sample size of the 5% and 95% quantiles (the smaller).}
      - {name: is_converged, data_type: boolean, description: Whether r_hat and both sample sizes meet their settings.}
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
