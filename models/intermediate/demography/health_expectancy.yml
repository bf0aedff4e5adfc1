models:
  - name: int_followed_counts
    description: The counts of whole, reported years, for the conditions whose ages reach the end of life.
  - name: int_health_expectancies
    description: >
      One row per jurisdiction, condition, year, sex, age and statistic. For the release, `reach` is the most that one
      person moves the estimate, and `smallest_count` the least of the totals behind it that is not 0.
