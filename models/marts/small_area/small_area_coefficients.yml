models:
  - name: small_area_coefficients
    description: >
      One row per study, model, part and covariate: the odds ratio between areas that differ by one standard deviation
      of the covariate. It describes places, and says nothing of causes or of people.
    data_tests:
      - epimart.one_row_per:
          name: small_area_coefficients_key
          arguments:
            key: [study, model, measure, covariate]
    columns:
      - {name: study, data_type: text, description: '{{ doc("small_area_study") }}'}
      - {name: model, data_type: text, description: "`basic`, `extended`, `spatial` or `neighbors`."}
      - {name: measure, data_type: text, description: "The part: `prevalence` or `conditional_incidence`."}
      - {name: covariate, data_type: text, description: "A column of area_covariates, or `claims:` and a condition."}
      - {name: is_selected, data_type: boolean, description: True for the part's selected model.}
      - {name: coefficient, data_type: double, description: Posterior mean of the log odds ratio.}
      - {name: se, data_type: double, description: Its posterior standard deviation.}
      - {name: odds_ratio, data_type: double, description: The exponential of the coefficient.}
      - {name: ci_lower, data_type: double, description: Lower limit of the odds ratio's posterior interval.}
      - {name: ci_upper, data_type: double, description: Upper limit of the odds ratio's posterior interval.}
      - {name: covariate_year, data_type: integer, description: The year of the values. NULL if they have none.}
      - {name: covariate_mean, data_type: double, description: "The mean over the areas, in its own unit; for claims, a logit."}
      - {name: covariate_sd, data_type: double, description: "The standard deviation over the areas, in the same unit."}
      - {name: areas_filled, data_type: integer, description: Areas whose value was missing or hidden and was filled in.}
      - {name: r_hat, data_type: double, description: "Rank-normalized split R-hat, the larger of bulk and folded."}
      - {name: ess, data_type: double, description: The smaller of the bulk and the tail effective sample size.}
      - {name: is_converged, data_type: boolean, description: Whether r_hat and ess meet their settings.}
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
