models:
  - name: int_trend_rates
    description: >
      One row per series and year: the standardized rates that have a trend, how many years of records come before,
      whether the year is partial, and what the series' other years are warned of.
  - name: int_joinpoint_fits
    description: One row per series and segment, and one for each series' average.
