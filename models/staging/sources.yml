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

      - name: column_map
        description: One row per file, column or value of yours that goes by another name here.
        columns:
          - name: input_table
            data_type: text
            config: {meta: {required: true}}
            description: Our table, or surveys/<survey>.
          - name: file
            data_type: text
            description: Files that belong to the table, such as `MSP_*.csv`. The rest of the row applies to them alone.
          - name: column_name
            data_type: text
            description: Our column. `diagnosis_*` stands for all the numbered ones.
          - name: source_column
            data_type: text
            description: Your column. `DX*` stands for DX1, DX2 and so on.
          - name: source_value
            data_type: text
            description: A value of yours, or `*` for any other.
          - name: value
            data_type: text
            description: What source_value means or, without one, the value of a column that your files lack.
          - name: format
            data_type: text
            description: How the column's dates or numbers are written, where the values do not settle it.
