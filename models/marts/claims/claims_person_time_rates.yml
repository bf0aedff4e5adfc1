models:
  - name: claims_person_time_rates
    description: >
      One row per row of claims_rates for incidence and mortality: events per 1,000 covered person-years, with exact
      Poisson limits. Jurisdictions with census denominators, and submissions without days, have none.
    data_tests:
      - epimart.one_row_per:
          name: claims_person_time_rates_key
          arguments:
            key: [jurisdiction, condition, year, sex, age_from, age_to, measure, case_status]
    columns:
      - name: jurisdiction
        data_type: string
        description: '{{ doc("jurisdiction") }}'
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
        description: incidence or mortality.
      - name: case_status
        data_type: string
        description: "`all` for incidence. For mortality, `non_case` before the case date and `case` from it on."
      - name: events
        data_type: bigint
        description: New cases or deaths, on days that are counted in person_years.
      - name: person_years
        data_type: double
        description: Covered days at risk, over 365.25.
      - name: per
        data_type: integer
        description: The person-years that the estimate and its interval refer to.
      - name: estimate
        data_type: double
        description: events / person_years × per.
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
