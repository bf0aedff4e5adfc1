sources:
  - name: inputs
    schema: epimart_inputs
    tables:
      - name: submissions
        description: >
          One row per count, as `epimart export` wrote it at another site. The columns are those of
          marts.claims_counts and marts.claims_subgroup_counts, and are described there.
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
          - {name: washout_days, data_type: integer}
          - {name: sum_of_squares, data_type: double}
          - {name: covered_events, data_type: double}
          - {name: covered_days, data_type: double}
          - {name: with_2_diseases, data_type: double}
          - {name: with_3_diseases, data_type: double}
          - {name: counted_conditions, data_type: text}
          - {name: breakdown, data_type: text}
          - {name: subgroup, data_type: text}
          - {name: subgroup_name, data_type: text}
          - {name: subgroup_rank, data_type: integer}
          - {name: export_id, data_type: text}
          - {name: export_rows, data_type: integer}

      - name: aggregate_counts
        description: >
          One row per jurisdiction, condition, year, sex and age group, for an agency that has counts and no records.
        columns:
          - name: jurisdiction
            data_type: text
            config: {meta: {default: main}}
            description: The province, state or plan. Leave out rows for their total.
          - name: condition
            data_type: text
            config: {meta: {required: true}}
            description: Your name for it. It needs no case definition.
          - name: year
            data_type: integer
            config: {meta: {required: true}}
            description: The calendar year in which the reporting year starts.
          - name: sex
            data_type: text
            config: {meta: {required: true, spelling: sex}}
            description: F or M. Leave out rows for both sexes together.
          - name: age_from
            data_type: integer
            config: {meta: {required: true}}
            description: First age, of any groups that do not overlap.
          - name: age_to
            data_type: integer
            config: {meta: {required: column}}
            description: Last age; empty for the open group.
          - name: population
            data_type: double
            config: {meta: {required: true}}
            description: Everyone, with or without the condition. An estimate is rounded to whole people.
          - name: prevalent_cases
            data_type: integer
            config: {meta: {required: true}}
            description: Those with the condition, with the year's new cases and the cases who died in it.
          - name: incident_cases
            data_type: integer
            description: The year's new cases.
          - name: deaths
            data_type: integer
            description: Deaths from any cause, of cases and others together.
          - name: case_deaths
            data_type: integer
            description: Deaths of cases, from any cause.
