models:
  - name: int_submission_checks
    description: One row per reason to refuse a site's submission.
