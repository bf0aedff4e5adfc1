models:
  - name: claims_forecasts
    description: >
      One row per jurisdiction, condition, population scenario, future year, sex and span of ages. The spans
      overlap: five-year groups, then children, adults and all ages. Counts are not rounded.
    data_tests:
      - epimart.one_row_per:
          name: claims_forecasts_key
          arguments:
            key: [jurisdiction, condition, scenario, year, sex, age_from, age_to]
    columns:
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: condition, data_type: text, description: '{{ doc("condition") }}'}
      - name: scenario
        data_type: text
        description: The scenario in population_projections.
      - {name: year, data_type: integer, description: '{{ doc("year") }}'}
      - {name: sex, data_type: text, description: '{{ doc("sex") }}'}
      - {name: age_from, data_type: integer, description: '{{ doc("age_from") }}'}
      - {name: age_to, data_type: integer, description: '{{ doc("age_to") }}'}
      - {name: age_group, data_type: text, description: '{{ doc("age_group") }}'}
      - name: base_year
        data_type: integer
        description: The last observed year. For `all`, the earliest among the jurisdictions.
      - name: jurisdiction_count
        data_type: integer
        description: How many jurisdictions the row sums.
      - name: population
        data_type: double
        description: The base year's insured population, grown as the projection grows.
      - name: prevalence
        data_type: double
        description: Prevalent cases per 100 people.
      - name: prevalent_cases
        data_type: double
        description: Cases alive at any time in the year.
      - name: ci_lower
        data_type: double
        description: Lower limit of the prediction interval for prevalent_cases, at `confidence_level`.
      - name: ci_upper
        data_type: double
        description: Upper limit of the prediction interval for prevalent_cases, at `confidence_level`.
      - name: incident_cases
        data_type: double
        description: New cases in the year.
      - {name: incident_cases_ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: incident_cases_ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - name: deaths
        data_type: double
        description: Deaths among cases in the year, from any cause.
      - {name: deaths_ci_lower, data_type: double, description: '{{ doc("ci_lower") }}'}
      - {name: deaths_ci_upper, data_type: double, description: '{{ doc("ci_upper") }}'}
      - name: incidence_change
        data_type: double
        description: The assumed change in incidence, in percent a year (`forecast_incidence_change`).
      - name: mortality_change
        data_type: double
        description: The assumed change in the cases' death rates, in percent a year (`forecast_mortality_change`).
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
      - name: warning
        data_type: string
        description: '{{ doc("warning") }}'
