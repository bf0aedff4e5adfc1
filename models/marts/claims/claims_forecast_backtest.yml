models:
  - name: claims_forecast_backtest
    description: >
      One row per jurisdiction, condition, held-out year and sex, for all ages: the prevalent cases that were
      observed, beside a forecast and a straight line that saw only the years up to base_year.
    data_tests:
      - epimart.one_row_per:
          name: claims_forecast_backtest_key
          arguments:
            key: [jurisdiction, condition, year, sex]
    columns:
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: condition, data_type: text, description: '{{ doc("condition") }}'}
      - {name: year, data_type: integer, description: '{{ doc("year") }}'}
      - {name: sex, data_type: text, description: '{{ doc("sex") }}'}
      - name: base_year
        data_type: integer
        description: The last year that the methods saw. For `all`, the earliest among the jurisdictions.
      - name: jurisdiction_count
        data_type: integer
        description: How many jurisdictions the row sums.
      - name: observed_cases
        data_type: bigint
        description: Prevalent cases in the year.
      - name: forecast_cases
        data_type: double
        description: The forecast of them, given the year's real population.
      - {name: ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - name: is_within_interval
        data_type: boolean
        description: Whether the interval holds observed_cases.
      - name: forecast_error_percent
        data_type: double
        description: forecast_cases less observed_cases, in percent of the latter.
      - name: trend_cases
        data_type: double
        description: A straight line through the earlier years' crude prevalence, times the year's real population.
      - name: trend_error_percent
        data_type: double
        description: trend_cases less observed_cases, in percent of the latter.
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
