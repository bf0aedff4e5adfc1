# A released table has the grain and the descriptions of its mart. Only what differs is given here.
models:
  - name: released_about
    description: 'One row: what made this release, and whether its data are synthetic.'
    config: {alias: about}
    columns:
      - name: epimart_version
        description: The version of epimart that made the release.
      - name: is_synthetic
        description: True if the figures come from the demo, in which no person or place is real.
      - name: note
        description: A warning to that effect.
  - name: released_boundaries
    description: One row per area with an outline, for maps.
    config: {alias: boundaries}
    columns:
      - name: geography
        description: The set of areas.
      - name: area
        description: The code of the area.
      - name: geometry
        description: A GeoJSON MultiPolygon, in the coordinates of the input file.
  - name: released_data_quality
    description: 'One row per input table and check: what was done with the rows of the inputs.'
    config: {alias: data_quality}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: rows
        description: How many rows, rounded up to a multiple of 10.
  - name: released_estimates
    config: {alias: estimates}
    columns:
      - name: is_suppressed
        description: '{{ doc("is_suppressed") }}'
      - name: is_unreliable
        description: '{{ doc("is_unreliable") }}'
  - name: released_input_files
    description: One row per input file behind the figures.
    config: {alias: input_files}
    columns:
      - name: input_table
        description: The input table.
      - name: file
        description: The file, within the input folder.
      - name: size_bytes
        description: Its size.
      - name: fingerprint
        description: A hash that tells this version of the file from others.
      - name: is_demo
        description: Whether it is a file of the synthetic demo.
  - name: released_settings
    description: One row per setting behind the figures.
    config: {alias: settings}
    columns:
      - name: name
        description: The dbt var.
      - name: value
        description: Its value, as text. NULL where it was unset.
