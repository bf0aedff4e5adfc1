models:
  - name: stg_areas
    description: One row per geography and area.
  - name: stg_area_population
    description: One row per row of area_population, with the further columns that a study uses in `breakdown`.
  - name: stg_region_population
    description: One row per geography, region, scenario, year, sex and age group.
  - name: stg_region_neighbors
    description: One row per geography and pair of regions that share a border.
  - name: stg_area_neighbors
    description: One row per geography and listed pair of areas that share a border.
  - name: stg_area_covariates
    description: One row per cell of area_covariates that is not empty, as it is `written` and as a number.
  - name: geography_checks
    description: One row per error in the areas and their populations.
