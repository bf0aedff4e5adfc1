selectors:
  - name: spark
    description: What a bare `dbt build` runs on Spark, which is the claims method down to its counts.
    default: "{{ (target.type == 'spark') | as_bool }}"
    definition:
      union:
        - +spark_submission
        - +claims_cases
        - +data_profile
        - exclude: ["resource_type:unit_test"]
