models:
  - name: risk_group_changes
    description: >
      One row per study, scenario, later year, area (or region, or the total) and sex: the change in cases at all ages
      since the population's first year, split into growth and aging. Risks are held constant.
    data_tests:
      - epimart.one_row_per:
          name: risk_group_changes_key
          arguments:
            key: [study, scenario, year, level, area, sex]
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
      - name: level
        data_type: text
        description: '{{ doc("risk_group_level") }}'
      - name: area
        data_type: text
        description: '{{ doc("risk_group_area") }}'
      - name: sex
        data_type: text
        description: '{{ doc("sex") }}'
      - name: condition
        data_type: text
        description: '{{ doc("condition") }}'
      - name: geography
        data_type: text
        description: The study's set of areas.
      - name: area_name
        data_type: text
        description: The area's name; the code where it has none.
      - name: base_year
        data_type: integer
        description: The population's first year.
      - name: base_population
        data_type: double
        description: The number of people then.
      - name: population
        data_type: double
        description: The number of people.
      - name: base_cases
        data_type: double
        description: Cases then.
      - name: cases
        data_type: double
        description: Cases in `year`.
      - name: change
        data_type: double
        description: cases less base_cases.
      - name: change_se
        data_type: double
        description: Its standard error. The two years share their risks, and so most of their error.
      - name: change_percent
        data_type: double
        description: The change as a percentage of base_cases.
      - name: change_from_growth
        data_type: double
        description: The change if prevalence had stayed as it was.
      - name: change_from_aging
        data_type: double
        description: The rest, which comes from the changed mix of ages, and of sexes and any other breakdown.
      - name: note
        data_type: text
        description: '{{ doc("note") }}'
