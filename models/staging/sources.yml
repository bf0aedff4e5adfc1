# These declarations are what the reader goes by. Under `meta`:
#   a table has `set_aside` (a bad row is counted in data_quality, where otherwise it stops the build);
#   a column has `required` (true, or `column` if cells may be empty), `default` (when the column is absent),
#   `role` (id or code), `spelling` (a key of the var epimart_spellings) and `numbered` (name_1, name_2 …).
sources:
  - name: inputs
    schema: epimart_inputs
    tables:
      - name: standard_populations
        description: One row per standard and age group. Adds a standard, or replaces a shipped one of the same name.
        columns:
          - {name: standard_population, data_type: text, config: {meta: {required: true}}, description: The standard's name.}
          - {name: age_from, data_type: integer, config: {meta: {required: true}}, description: First age of the group.}
          - {name: age_to, data_type: integer, config: {meta: {required: column}}, description: Last age; empty for the open group.}
          - {name: population, data_type: double, config: {meta: {required: true}}, description: "People or weight, on any scale."}
