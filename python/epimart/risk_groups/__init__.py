"""The Institute of Public Health in Ireland's four-step method. Only `warehouse` knows of dbt or DuckDB."""
