models:
  - name: risk_group_total_prevalence
    description: >
      One row per study with `hba1c`, scenario, year, measure, sex and age band: diagnosed, undiagnosed and total
      diabetes in the whole geography, from the measured subsample. It starts at risk_group_adjustment_age.
    data_tests:
      - epimart.one_row_per:
          name: risk_group_total_prevalence_key
          arguments:
            key: [study, scenario, year, measure, sex, age_from, age_to]
    columns:
      - name: study
        data_type: text
        description: '{{ doc("risk_group_study") }}'
      - name: scenario
        data_type: text
        description: '{{ doc("risk_group_scenario") }}'
      - name: year
        data_type: integer
        description: '{{ doc("risk_group_year") }}'
      - name: measure
        data_type: text
        description: "`diagnosed` (reported, or on medication), `undiagnosed` (neither, with a high HbA1c) or `total`."
      - name: sex
        data_type: text
        description: '{{ doc("sex") }}'
      - name: age_from
        data_type: integer
        description: '{{ doc("age_from") }}'
      - name: age_to
        data_type: integer
        description: '{{ doc("age_to") }}'
      - name: age_group
        data_type: text
        description: '{{ doc("age_group") }}'
      - name: is_all_ages
        data_type: boolean
        description: Whether the row covers every band.
      - name: condition
        data_type: text
        description: '{{ doc("condition") }}'
      - name: geography
        data_type: text
        description: The study's set of areas.
      - name: respondents
        data_type: bigint
        description: '{{ doc("risk_group_respondents") }}'
      - name: respondent_cases
        data_type: bigint
        description: '{{ doc("risk_group_respondent_cases") }}'
      - name: population
        data_type: double
        description: The number of people.
      - name: cases
        data_type: double
        description: The expected number of people.
      - name: cases_se
        data_type: double
        description: Standard error of cases, by the delta method, with the population taken as known.
      - name: cases_lower
        data_type: double
        description: Lower limit of cases.
      - name: cases_upper
        data_type: double
        description: Upper limit of cases.
      - name: per
        data_type: integer
        description: '{{ doc("per") }}'
      - name: estimate
        data_type: double
        description: Prevalence, per 100.
      - name: se
        data_type: double
        description: Its standard error.
      - name: ci_lower
        data_type: double
        description: '{{ doc("ci_lower") }}'
      - name: ci_upper
        data_type: double
        description: '{{ doc("ci_upper") }}'
      - name: note
        data_type: text
        description: '{{ doc("note") }}'
