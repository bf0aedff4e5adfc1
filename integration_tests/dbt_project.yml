# A host project, as an agency might have: it feeds epimart from its own models and builds on epimart's marts.
# Its model, schema, macro and var names clash with epimart's on purpose.
name: agency
version: "1.0.0"
profile: agency

flags:
  send_anonymous_usage_stats: false
  require_ref_searches_node_package_before_root: true

dispatch:
  - macro_namespace: epimart
    search_order: [epimart]

unit_tests:
  epimart:
    +enabled: false

vars:
  year_start_month: 7
  epimart:
    input_models:
      registry: stg_registry
      physician_claims: stg_billings
      hospital_stays: stg_admissions
    conditions: [diabetes]
    year_start_month: 1
    first_year: 2010
    last_year: 2014
    run_in_years: 1

seeds:
  agency:
    +schema: seeds
    billings:
      +column_types: {icd: text}

models:
  agency:
    staging:
      +schema: staging
    marts:
      +schema: marts
      +materialized: table
