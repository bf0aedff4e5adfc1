models:
  - name: input_files
    description: One row per input file. Building it makes the views that the other models read.
  - name: input_quality
    description: One row per input table and thing that the reader mended or assumed.
  - name: stg_standard_populations
    description: One row per standard and age group, shipped or the user's.
