models:
  - name: stg_submissions
    description: One row per count that a site sent.
