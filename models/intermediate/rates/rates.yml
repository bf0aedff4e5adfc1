models:
  - name: int_age_bands
    description: One row per condition and range of ages that is published.
  - name: int_rate_cells
    description: >
      One row per jurisdiction and sex (with `all`), subgroup, condition, year, five-year age group and rate.
      The jurisdictions' own rows have the breakdown `all`, so filter before summing.
  - name: int_multimorbidity_basis
    description: >
      One row per jurisdiction and year that counted several diseases, with the condition whose ages they take. There
      is an `all` only where every one counted the same.
  - name: int_person_time_cells
    description: One row per row of claims_person_time_rates.
  - name: int_rate_warnings
    description: One row per jurisdiction (with `all`), condition, year, rate and warning, and the place that drew it.
  - name: int_crude_rates
    description: The cells, and their sums over the pooled ages.
  - name: int_count_limits
    description: One row per distinct numerator, with its Poisson limits.
  - name: int_standard_weights
    description: One row per condition, standardized band and age group, with its stratum's weight.
  - name: int_standardized_sums
    description: One row per standardized rate, with the sums that its limits are made from.
  - name: int_standardized_limits
    description: The same rows with their limits.
  - name: int_rates
    description: One row per crude rate of a jurisdiction, of a subgroup, or of several diseases.
  - name: int_standardized_rates
    description: Likewise for the standardized rates.
  - name: int_expected_counts
    description: One row per standardized rate of a subgroup, with its count at its jurisdiction's rates.
  - name: int_comparison_limits
    description: One row per distinct count and number of subgroups, with limits that hold for all of those together.

unit_tests:
  - name: an_empty_age_group_adds_nothing_and_keeps_its_weight
    description: 0.5 × 2/8 + 0.25 × 1/4, with variance 2 × (0.5/8)² + (0.25/4)².
    model: int_standardized_sums
    given:
      - input: ref('int_standard_weights')
        format: csv
        rows: |
          condition,band_age_from,age_from,stratum,weight
          frailty,75,75,75,0.5
          frailty,75,80,80,0.25
          frailty,75,85,85,0.25
      - input: ref('int_rate_cells')
        format: csv
        rows: |
          condition,age_from,numerator,denominator
          frailty,75,2,8
          frailty,80,0,0
          frailty,85,1,4
    expect:
      rows: [{rate: 0.1875, variance: 0.01171875, empty_age_groups: 1}]
