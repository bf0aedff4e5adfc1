models:
  - name: spark_inputs
    description: One row. Building it creates the views behind the sources, as input_files does on DuckDB.
  - name: spark_submission
    description: claims_counts, which building this writes out as a submission for DuckDB.
