sources:
  - name: inputs
    schema: epimart_inputs
    tables:
      - name: areas
        description: One row per area.
        columns:
          - name: geography
            data_type: text
            config: {meta: {required: true}}
            description: Your name for a set of areas that do not overlap, such as counties.
          - name: area
            data_type: text
            config: {meta: {required: true}}
            description: The area's code, spelled the same in every table, leading zeros included.
          - name: name
            data_type: text
            description: The name to show. Without it, the code.
          - name: region
            data_type: text
            description: The larger unit that holds the area.

      - name: area_population
        description: >
          One row per area, scenario, year, sex and age group. Any further column, such as race, breaks the cells
          down: name it after the survey variable and use that variable's categories.
        config: {meta: {keep_other_columns: true}}
        columns:
          - name: geography
            data_type: text
            config: {meta: {required: true}}
            description: As in `areas`.
          - name: area
            data_type: text
            config: {meta: {required: true}}
            description: As in `areas`.
          - name: scenario
            data_type: text
            config: {meta: {default: main}}
            description: The projection scenario.
          - name: year
            data_type: integer
            config: {meta: {required: true}}
            description: The year of the count or projection.
          - name: sex
            data_type: text
            config: {meta: {required: true, spelling: sex}}
            description: F or M. Leave out rows for both sexes together.
          - name: age_from
            data_type: integer
            config: {meta: {required: true}}
            description: First age. Single years, or groups that nest in each study's bands.
          - name: age_to
            data_type: integer
            config: {meta: {required: column}}
            description: Last age; empty for the open group.
          - name: population
            data_type: double
            config: {meta: {required: true}}
            description: The number of people.

      - name: region_population
        description: >
          One row per region, scenario, year, sex and age group, from the areas' base year on. In risk-group studies
          an area's cells grow as its region's do.
        columns:
          - name: geography
            data_type: text
            config: {meta: {required: true}}
            description: As in `areas`.
          - name: region
            data_type: text
            config: {meta: {required: true}}
            description: As in `areas`.
          - name: scenario
            data_type: text
            config: {meta: {default: main}}
            description: The projection scenario.
          - name: year
            data_type: integer
            config: {meta: {required: true}}
            description: The year of the count or projection.
          - name: sex
            data_type: text
            config: {meta: {required: true, spelling: sex}}
            description: F or M. Leave out rows for both sexes together.
          - name: age_from
            data_type: integer
            config: {meta: {required: true}}
            description: First age. Single years, or groups that nest in each study's bands.
          - name: age_to
            data_type: integer
            config: {meta: {required: column}}
            description: Last age; empty for the open group.
          - name: population
            data_type: double
            config: {meta: {required: true}}
            description: The number of people.

      - name: region_neighbors
        description: One row per pair of regions that share a border.
        columns:
          - name: geography
            data_type: text
            config: {meta: {required: true}}
            description: As in `areas`.
          - name: region
            data_type: text
            config: {meta: {required: true}}
            description: As in `areas`.
          - name: neighbor
            data_type: text
            config: {meta: {required: true}}
            description: A region that borders it.

      - name: area_neighbors
        description: One row per pair of areas that share a border, in either order. Without it, the boundaries tell.
        columns:
          - name: geography
            data_type: text
            config: {meta: {required: true}}
            description: As in `areas`.
          - name: area
            data_type: text
            config: {meta: {required: true}}
            description: As in `areas`.
          - name: neighbor
            data_type: text
            config: {meta: {required: column}}
            description: An area that borders it; empty for an island.

      - name: area_covariates
        description: >
          One row per area and year. Any further column of numbers, such as poverty, is a covariate that a small-area
          study can name.
        config: {meta: {keep_other_columns: true, others_are_numbers: true}}
        columns:
          - name: geography
            data_type: text
            config: {meta: {required: true}}
            description: As in `areas`.
          - name: area
            data_type: text
            config: {meta: {required: true}}
            description: As in `areas`.
          - name: year
            data_type: integer
            description: The year of the values. A study takes the nearest to its own. Without it, any year.
