models:
  - name: int_exception_checks
    description: One row per message about census denominators and missing measures.
  - name: int_claims_quality
    description: The claims tables' rows of data_quality.
  - name: int_extract_checks
    description: One row per message about the extracts and their period.
