agency:
  target: dev
  outputs:
    dev:
      type: duckdb
      path: agency.duckdb
      threads: 2
      plugins: [{module: epimart.warehouse}]
      config_options:
        autoinstall_known_extensions: false
