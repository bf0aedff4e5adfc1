models:
  - name: estimates
    description: >
      One row per method, condition, study, level, area, scenario, year, sex, span of ages, measure, case_status and
      is_standardized: the rates of all three methods in one table. Rows overlap, so filter on those rather than add
      them up. Small areas give their selected model.
    data_tests:
      - epimart.one_row_per:
          name: estimates_key
          arguments:
            key: [
              method, condition, study, level, area, scenario, year, sex, age_from, age_to, measure, case_status,
              is_standardized
            ]
    columns:
      - name: method
        data_type: string
        description: '`claims`, `risk_groups` or `small_area`.'
      - name: condition
        data_type: string
        description: '{{ doc("condition") }}'
      - name: study
        data_type: string
        description: The survey study. NULL for claims.
      - name: geography
        data_type: string
        description: The set of areas; `jurisdiction` for claims.
      - name: level
        data_type: string
        description: '`area`, `region` or `total`.'
      - name: area
        data_type: string
        description: The code of the area, region or jurisdiction; `all` for the total.
      - name: area_name
        data_type: string
        description: Its name, or else its code.
      - name: scenario
        data_type: string
        description: The population scenario. NULL for observed claims and for small areas.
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
        description: '`prevalence`, `incidence`, or another measure of the method.'
      - name: case_status
        data_type: string
        description: '`case` or `non_case` for rates of events, and otherwise `all`.'
      - name: is_standardized
        data_type: boolean
        description: Whether the rate is age-standardized.
      - name: is_forecast
        data_type: boolean
        description: Whether the year is a projected one.
      - name: is_all_ages
        data_type: boolean
        description: Whether the row covers every age that the condition or study does.
      - name: standard_population
        data_type: string
        description: The standard of an age-standardized row.
      - name: cases
        data_type: double
        description: The numerator, counted or modeled. It is people, except for visits and days.
      - name: population
        data_type: double
        description: The denominator. For small areas, everyone who lives there.
      - name: per
        data_type: integer
        description: '{{ doc("per") }}'
      - name: estimate
        data_type: double
        description: The rate, per `per` people.
      - name: se
        data_type: double
        description: Its standard error, where the method gives one.
      - name: ci_lower
        data_type: double
        description: '{{ doc("ci_lower") }}'
      - name: ci_upper
        data_type: double
        description: '{{ doc("ci_upper") }}'
      - name: note
        data_type: string
        description: '{{ doc("note") }}'
