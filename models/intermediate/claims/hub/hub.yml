models:
  - name: int_site_counts
    description: This site's own rows of claims_counts.
  - name: int_submitted_counts
    description: One row per count that a site sent, with the reason why the hub's settings leave it out, if they do.
  - name: int_submission_checks
    description: One row per reason to refuse a site's submission.
  - name: int_hub_checks
    description: One row per way in which sound submissions do not fit the hub's settings or each other.
  - name: int_aggregate_counts
    description: The rows of claims_counts that come from the input table aggregate_counts. Spark does not build it.
  - name: int_aggregate_checks
    description: One row per way in which aggregate_counts contradicts itself or the other counts, or falls short.
  - name: int_subgroup_checks
    description: One row per finding about the subgroups, this site's or those sent.
