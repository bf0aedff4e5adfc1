models:
  - name: claims_multimorbidity
    description: >
      One row per jurisdiction, reported year, sex, ages and least number of diseases: the prevalence of having
      several of the conditions that are run. There is an `all` only where the jurisdictions counted the same
      conditions.
    data_tests:
      - epimart.one_row_per:
          name: claims_multimorbidity_key
          arguments:
            key: [jurisdiction, year, sex, age_from, age_to, at_least]
    columns:
      - name: jurisdiction
        data_type: string
        description: '{{ doc("jurisdiction") }}'
      - name: year
        data_type: integer
        description: '{{ doc("year") }}'
      - name: sex
        data_type: string
        description: '{{ doc("sex") }}'
      - name: age_from
        data_type: integer
        description: '{{ doc("age_from") }}'
      - name: age_to
        data_type: integer
        description: '{{ doc("age_to") }}'
      - name: age_group
        data_type: string
        description: '{{ doc("age_group") }}'
      - name: at_least
        data_type: integer
        description: 2 or 3 diseases. Two definitions of one disease count once.
      - name: numerator
        data_type: bigint
        description: People with that many or more.
      - name: denominator
        data_type: bigint
        description: The insured population.
      - name: per
        data_type: integer
        description: '{{ doc("per") }}'
      - name: estimate
        data_type: double
        description: The crude prevalence.
      - name: ci_lower
        data_type: double
        description: '{{ doc("ci_lower") }}'
      - name: ci_upper
        data_type: double
        description: '{{ doc("ci_upper") }}'
      - name: standard_population
        data_type: string
        description: The standard. It and the standardized figures are given for 20+ and all ages.
      - name: standardized_estimate
        data_type: double
        description: The age-standardized prevalence.
      - name: standardized_se
        data_type: double
        description: Its standard error.
      - name: standardized_ci_lower
        data_type: double
        description: Its lower limit.
      - name: standardized_ci_upper
        data_type: double
        description: Its upper limit.
      - name: counted_conditions
        data_type: string
        description: The conditions counted, with `or` between the definitions of one disease.
      - name: jurisdiction_count
        data_type: integer
        description: '{{ doc("claims_jurisdiction_count") }}'
      - name: is_pooled_age
        data_type: boolean
        description: True for 1 to 19, 20+ and all ages, which sum the five-year groups.
      - name: note
        data_type: string
        description: '{{ doc("note") }}'
      - name: warning
        data_type: string
        description: '{{ doc("warning") }}'
