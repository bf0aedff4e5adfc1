models:
  - name: small_area_models
    description: One row per study, model and part. Its loss, its out-of-sample score, its check and convergence.
    data_tests:
      - epimart.one_row_per:
          name: small_area_models_key
          arguments:
            key: [study, model, measure]
    columns:
      - {name: study, data_type: text, description: '{{ doc("small_area_study") }}'}
      - {name: model, data_type: text, description: "`basic`, `extended`, `spatial` or `neighbors`."}
      - {name: measure, data_type: text, description: "The part: `prevalence` or `conditional_incidence`."}
      - {name: g, data_type: double, description: "Fit: squared distance of the counts from their predictive means."}
      - {name: p, data_type: double, description: "Penalty: the sum of the counts' predictive variances."}
      - {name: d, data_type: double, description: G + P. Smaller is better.}
      - name: bayesian_p_value
        data_type: double
        description: Share of replicated surveys whose deviance exceeds the real one's. From 0.1 to 0.9 is a reasonable fit.
      - name: max_r_hat
        data_type: double
        description: The largest R-hat among the part's estimates. The second part includes those of incidence.
      - {name: min_ess, data_type: double, description: The smallest bulk effective sample size among the same estimates.}
      - {name: is_converged, data_type: boolean, description: Whether all of those estimates and the coefficients converged.}
      - {name: iterations, data_type: integer, description: Iterations of each chain after warm-up.}
      - {name: is_selected, data_type: boolean, description: True for the part's best model by the study's select_by.}
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
      - name: elpd_loo
        data_type: double
        description: The summed log probability of each respondent's answer, given all the others. Larger is better.
      - {name: elpd_difference, data_type: double, description: "That less the best model's, so 0 or below."}
      - {name: elpd_difference_se, data_type: double, description: The standard error of the difference.}
      - {name: max_pareto_k, data_type: double, description: "The largest Pareto k. Up to 0.7, elpd_loo can be trusted."}
