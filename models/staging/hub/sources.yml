sources:
  - name: inputs
    schema: epimart_inputs
    tables:
      - name: submissions
        description: >
          One row per count, as `epimart export` wrote it at another site. The columns are those of
          marts.claims_counts, and are described there.
        columns:
          - {name: jurisdiction, data_type: text, config: {meta: {required: true}}}
          - {name: condition, data_type: text, config: {meta: {required: true}}}
          - {name: year, data_type: integer, config: {meta: {required: true}}}
          - {name: sex, data_type: text, config: {meta: {required: true, spelling: sex}}}
          - {name: age_from, data_type: integer, config: {meta: {required: true}}}
          - {name: age_to, data_type: integer, config: {meta: {required: column}}}
          - {name: case_status, data_type: text, config: {meta: {required: true}}}
          - {name: measure, data_type: text, config: {meta: {required: true}}}
          - {name: value, data_type: double, config: {meta: {required: true}}}
          - {name: is_run_in, data_type: boolean, config: {meta: {required: true}}}
          - {name: minimum_age, data_type: integer, config: {meta: {required: true}}}
          - {name: uses_census, data_type: boolean, config: {meta: {required: true}}}
          - {name: year_start_month, data_type: integer, config: {meta: {required: true}}}
          - {name: definition_hash, data_type: text, config: {meta: {required: true}}}
          - {name: measure_hash, data_type: text, config: {meta: {required: column}}}
          - {name: site_rows, data_type: integer, config: {meta: {required: true}}}
          - {name: format_version, data_type: integer, config: {meta: {required: true}}}
          - {name: note_codes, data_type: text}
          - {name: export_id, data_type: text}
          - {name: export_rows, data_type: integer}
