models:
  - name: stg_small_area_studies
    description: One row per small-area study.
