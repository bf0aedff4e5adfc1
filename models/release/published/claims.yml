# A released table has the grain and the descriptions of its mart. Only what differs is given here.
models:
  - name: released_claims_definitions
    config: {alias: claims_definitions}
  - name: released_claims_forecasts
    description: >
      One row per jurisdiction, condition, population scenario, future year, sex and span of ages. The spans overlap.
      Counts are rounded to the nearest 100, so 0 means fewer than 50.
    config: {alias: claims_forecasts}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: Whether prevalent_cases is 300 or less, so that rounding is a large part of it, or there is a warning.
      - name: prevalence
        description: The rounded cases per 100 of the rounded population. NULL where either is 0.
  - name: released_claims_life_tables
    description: >
      One row per jurisdiction, condition, year, sex, case status and age group: life tables for people with and without
      the condition. Survivors and life expectancy are rounded where they rest on hidden counts.
    config: {alias: claims_life_tables}
    columns:
      - name: is_suppressed
        description: >
          Whether life_expectancy is withheld. population, deaths, death_rate and survivors are NULL wherever they would
          give away a hidden count, on other rows too.
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
      - name: rounded_to
        description: '{{ doc("rounded_to") }}'
  - name: released_claims_rate_ratios
    config: {alias: claims_rate_ratios}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
  - name: released_claims_rates
    config: {alias: claims_rates}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
  - name: released_claims_standardized_rates
    config: {alias: claims_standardized_rates}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
      - name: rounded_to
        description: '{{ doc("rounded_to") }}'
  - name: released_claims_validation
    config: {alias: claims_validation}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
