models:
  - name: released_claims_health_expectancy
    config: {alias: claims_health_expectancy}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
      - name: rounded_to
        description: '{{ doc("rounded_to") }}'
  - name: released_claims_inequality
    config: {alias: claims_inequality}
    columns:
      - name: is_suppressed
        description: >
          Whether the figure is withheld: because a subgroup's rate is, or because the excess would give a count away.
      - name: is_unreliable
        description: Whether a subgroup's rate is unreliable, or the interval is too narrow. NULL on suppressed rows.
      - name: rounded_to
        description: The step to which excess_cases is rounded. The indexes are made from the released rates.
  - name: released_claims_trends
    description: >
      Joinpoint regressions of the released standardized rates of prevalence, incidence and mortality. Each
      jurisdiction, condition, sex, ages (20+ and all), measure and case status has one row per segment and one for
      the average. A series without a trend has only the average's row, with a note.
    config: {alias: claims_trends}
    columns:
      - name: is_suppressed
        description: Whether the trend is withheld, because one of its years' rates is.
      - name: is_unreliable
        description: Whether the series has a warning, or a year whose rate is unreliable. NULL on suppressed rows.
