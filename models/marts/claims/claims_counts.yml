models:
  - name: claims_counts
    description: >
      One row per jurisdiction, condition, year, sex, age group, case status and measure: additive counts with no
      person in them, from which every later claims mart is made. It is what a site sends to a hub. Zeros have
      rows; a measure that a jurisdiction does not supply has none. Small counts are not suppressed.
    data_tests:
      - epimart.one_row_per:
          name: claims_counts_key
          arguments:
            key: [jurisdiction, condition, year, sex, age_from, age_to, case_status, measure]
    columns:
      - name: jurisdiction
        data_type: string
        description: The province, state or plan. There is no `all`.
      - name: condition
        data_type: string
        description: '{{ doc("condition") }}'
      - name: year
        data_type: integer
        description: '{{ doc("year") }}'
      - name: sex
        data_type: string
        description: F, M or X. There is no `all`.
      - name: age_from
        data_type: integer
        description: '{{ doc("age_from") }}'
      - name: age_to
        data_type: integer
        description: '{{ doc("age_to") }}'
      - name: case_status
        data_type: string
        description: "`case` or `non_case` at the end of the year; for the reference measures, on the as-of date."
      - name: measure
        data_type: string
        description: >
          population, incident_cases, deaths, gp_visits, specialist_visits, hospital_days, hospitalized_ and a
          comorbidity, or reference_positive and reference_negative (people who, by the reference standard,
          have or lack the condition; these two have no rows for zeros).
      - name: value
        data_type: bigint
        description: The count. The population of cases is the number of prevalent cases.
      - name: is_run_in
        data_type: boolean
        description: True for years that find cases but are not reported.
      - name: minimum_age
        data_type: integer
        description: The condition's minimum age. Younger groups are here for the life tables.
      - name: uses_census
        data_type: boolean
        description: True where the stratum's total is from census_population.
      - name: year_start_month
        data_type: integer
        description: The month in which the years start.
      - name: definition_hash
        data_type: string
        description: A fingerprint of the case definition and its codes.
      - name: measure_hash
        data_type: string
        description: A fingerprint of a comorbidity's codes; NULL for other measures.
      - name: site_rows
        data_type: integer
        description: The rows of this jurisdiction and condition, by which a hub tells that a file is whole.
      - name: format_version
        data_type: integer
        description: The oldest format of submission that can hold the row.
      - name: note_codes
        data_type: string
        description: >
          What is amiss with this count, as codes with `;` between them, which the later marts put in words.
          docs/data-quality.md lists them.
      - name: washout_days
        data_type: integer
        description: The setting of that name, on which a hub and its sites must agree.
      - name: sum_of_squares
        data_type: bigint
        description: For visits and days, the sum of each person's squared total.
      - name: covered_events
        data_type: bigint
        description: >
          For incident_cases and deaths, those on a day in covered_days. NULL in a jurisdiction with a census.
      - name: covered_days
        data_type: bigint
        description: For those two measures, the covered days at risk.
      - name: with_2_diseases
        data_type: bigint
        description: >
          On the row of the cases' population, everyone of that year, sex and age with two or more diseases, whether
          this is one of them or not.
      - name: with_3_diseases
        data_type: bigint
        description: Likewise, with three or more.
      - name: counted_conditions
        data_type: string
        description: The conditions among which those two are counted.
      - name: export_id
        data_type: string
        description: NULL here. In an exported file, what tells its rows from those of other exports.
      - name: export_rows
        data_type: integer
        description: NULL here. In an exported file, the number of its rows, by which a hub tells that it has them all.
