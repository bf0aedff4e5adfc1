models:
  - name: claims_subgroup_rates
    description: >
      One row per subgroup and row of claims_rates. A breakdown's subgroups add up to their jurisdiction.
      Jurisdictions with census denominators have none, and are not in `all`.
    data_tests:
      - epimart.one_row_per:
          name: claims_subgroup_rates_key
          arguments:
            key: [jurisdiction, breakdown, subgroup, condition, year, sex, age_from, age_to, measure, case_status]
    columns:
      - name: jurisdiction
        data_type: string
        description: '{{ doc("jurisdiction") }}'
      - name: breakdown
        data_type: string
        description: '{{ doc("breakdown") }}'
      - name: subgroup
        data_type: string
        description: '{{ doc("subgroup") }}'
      - name: condition
        data_type: string
        description: '{{ doc("condition") }}'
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
      - name: measure
        data_type: string
        description: '{{ doc("claims_measure") }}'
      - name: case_status
        data_type: string
        description: '{{ doc("claims_case_status") }}'
      - name: numerator
        data_type: bigint
        description: Cases, new cases, deaths, visits, days or people hospitalized.
      - name: denominator
        data_type: bigint
        description: The insured population (prevalence), those at risk (incidence), or the people of that case status.
      - name: per
        data_type: integer
        description: '{{ doc("per") }}'
      - name: estimate
        data_type: double
        description: numerator / denominator × per.
      - name: ci_lower
        data_type: double
        description: '{{ doc("ci_lower") }}'
      - name: ci_upper
        data_type: double
        description: '{{ doc("ci_upper") }}'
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
      - name: dispersion
        data_type: double
        description: For visits and days, how many times Poisson's the numerator's variance is.
      - name: clustered_ci_lower
        data_type: double
        description: '{{ doc("clustered_ci_lower") }}'
      - name: clustered_ci_upper
        data_type: double
        description: '{{ doc("clustered_ci_upper") }}'
