# A released table has the grain and the descriptions of its mart. Only what differs is given here.
models:
  - name: released_risk_group_changes
    config: {alias: risk_group_changes}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: Whether a warning about the survey or the population touches the row. The note gives it.
  - name: released_risk_group_coefficients
    config: {alias: risk_group_coefficients}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
  - name: released_risk_group_decisions
    config: {alias: risk_group_decisions}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
  - name: released_risk_group_estimates
    config: {alias: risk_group_estimates}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
  - name: released_risk_group_models
    config: {alias: risk_group_models}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
  - name: released_risk_group_residuals
    config: {alias: risk_group_residuals}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: residual
        description: The Pearson residual, to one decimal.
  - name: released_risk_group_risks
    config: {alias: risk_group_risks}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
  - name: released_risk_group_total_prevalence
    config: {alias: risk_group_total_prevalence}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
  - name: released_small_area_direct_estimates
    description: >
      One row per study, level, area and measure: the rounded estimate from that place's own respondents, crude and for
      all ages, beside that of the selected model.
    config: {alias: small_area_direct_estimates}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
      - name: rounded_to
        description: '{{ doc("rounded_to") }}'
  - name: released_small_area_estimates
    config: {alias: small_area_estimates}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
  - name: released_small_area_coefficients
    config: {alias: small_area_coefficients}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
  - name: released_small_area_models
    config: {alias: small_area_models}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
