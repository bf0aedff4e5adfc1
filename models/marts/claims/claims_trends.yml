models:
  - name: claims_trends
    description: >
      Joinpoint regressions of the standardized rates of prevalence, incidence and mortality. Each jurisdiction,
      condition, sex, ages (20+ and all), measure and case status has one row per segment and one for the average.
      A series without a trend has only the average's row, with a note.
    data_tests:
      - epimart.one_row_per:
          name: claims_trends_key
          arguments:
            key: [jurisdiction, condition, sex, age_from, measure, case_status, statistic, first_year]
    columns:
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: condition, data_type: text, description: '{{ doc("condition") }}'}
      - {name: sex, data_type: text, description: '{{ doc("sex") }}'}
      - {name: age_from, data_type: integer, description: '{{ doc("age_from") }}'}
      - {name: age_to, data_type: integer, description: '{{ doc("age_to") }}'}
      - {name: age_group, data_type: text, description: '{{ doc("age_group") }}'}
      - name: measure
        data_type: text
        description: prevalence, incidence or mortality.
      - {name: case_status, data_type: text, description: '{{ doc("claims_case_status") }}'}
      - name: statistic
        data_type: text
        description: "`apc`, a segment's annual percent change, or `aapc`, their average over all the years."
      - name: first_year
        data_type: integer
        description: The year at which the segment or the series starts. A segment starts where the one before ends.
      - name: last_year
        data_type: integer
        description: The year at which it ends.
      - name: estimate
        data_type: double
        description: The change in percent a year.
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - name: fitted_first_rate
        data_type: double
        description: The fitted rate in first_year. Along a segment, it changes by the same percent each year.
      - name: fitted_last_rate
        data_type: double
        description: The fitted rate in last_year.
      - name: per
        data_type: integer
        description: The number of people that the fitted rates refer to.
      - name: joinpoints
        data_type: integer
        description: How many times the series' trend changes.
      - name: years_fitted
        data_type: integer
        description: How many years' rates the series' fit rests on.
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
      - {name: warning, data_type: text, description: '{{ doc("warning") }}'}
