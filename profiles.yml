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
