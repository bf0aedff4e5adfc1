models:
  - name: stg_submissions
    description: One row per count that a site sent.
  - name: stg_aggregate_counts
    description: One row per row of aggregate_counts.
