epimart:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      path: "{{ env_var('EPIMART_WAREHOUSE', 'epimart.duckdb') }}"
      threads: 2
      plugins: [{module: epimart.warehouse}]
      config_options:
        # Builds run in enclaves with no network.
        autoinstall_known_extensions: false
        memory_limit: "{{ env_var('EPIMART_MEMORY_LIMIT', '80%') }}"
    spark:
      type: spark
      method: session
      host: localhost
      schema: epimart
      threads: 2
      server_side_parameters:
        spark.driver.bindAddress: 127.0.0.1
        spark.driver.host: 127.0.0.1
        spark.driver.memory: "{{ env_var('EPIMART_SPARK_MEMORY', '4g') }}"
        spark.ui.enabled: "false"
        spark.ui.showConsoleProgress: "false"
        # The catalog and what is spilled hold person-level data.
        spark.hadoop.fs.permissions.umask-mode: "077"
        spark.local.dir: spark-warehouse/.spill
        spark.sql.session.timeZone: UTC
        spark.sql.shuffle.partitions: "{{ env_var('EPIMART_SPARK_PARTITIONS', '16') | as_text }}"
