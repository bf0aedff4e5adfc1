models:
  - name: int_case_rules
    description: >
      One row per selected condition and kind of record: the `source` that it counts toward, how many of that make a
      case, and its code sets. `precedence` numbers the sources, and breaks a tie for the case's source.
  - name: int_age_groups
    description: >
      One row per condition and age group (0, 1 to 4, 5 to 9 … 85+). A minimum age inside a group splits it, and a maximum
      age ends the last.
  - name: int_definition_hashes
    description: One row per condition and per comorbidity. One of the kind `library` binds no site that sends counts.
  - name: int_configuration_checks
    description: One row per error in the case definitions, code sets, comorbidities and jurisdictions.
  - name: int_choice_checks
    description: One row per setting that names a condition or a standard that does not exist.
  - name: int_census_parts
    description: One row per row of census_population, condition and age group that takes a share of it.
  - name: int_census_checks
    description: One row per message about census_population that needs no claims.

unit_tests:
  - name: each_fault_of_the_configuration_is_found_once
    description: Only gout is sound. Each other definition has one fault, as have the last two codes.
    model: int_configuration_checks
    given:
      - input: ref('stg_case_definitions')
        format: csv
        rows: |
          condition,claim_code_set,code_set,minimum_age,claims_needed,drugs_needed
          gout,gout,gout,18,2,
          twice,gout,gout,18,2,
          twice,gout,gout,20,2,
          unlisted,asthma,asthma,18,2,
          no_rule,gout,gout,18,,
          no_drug,gout,gout,18,2,1
      - input: ref('stg_code_sets')
        format: csv
        rows: |
          code_set,code_system,code_type,code_from,code_to,only_from_year
          gout,icd10,diagnosis,M10,M10,
          gout,icd10,diagnosis,M11,M11,15
          gout,icd9,diagnosis,274X,274X,
      - input: ref('claims_settings')
        rows: [{first_year: 2010, last_year: 2009}]
      - {input: ref('stg_comorbidities'), rows: []}
      - {input: ref('stg_jurisdictions'), rows: []}
    expect:
      rows:
        - {finding: repeated_name, severity: error}
        - {finding: empty_code_set, severity: error}
        - {finding: bad_definition, severity: error}
        - {finding: unfit_code_set, severity: error}
        - {finding: bad_limit, severity: error}
        - {finding: bad_code, severity: error}
        - {finding: years_backward, severity: error}

  - name: rules_that_cannot_be_applied_are_refused
    description: Each definition has one fault, as has each code but the first.
    model: int_configuration_checks
    given:
      - input: ref('stg_case_definitions')
        format: csv
        rows: |
          condition,minimum_age,maximum_age,claims_needed,window_days,days_apart,reference_years,delay_days,claim_kinds,claims_as_stays
          too_old,18,85,2,,,,,,
          no_room,18,,3,59,30,,,,
          no_years,18,,2,,,0,,,
          lapses_late,18,,2,,,2,30,,
          odd_kind,18,,2,,,,,inpatient;physician,
          no_stay,18,,2,,,,,,home_health
      - input: ref('stg_code_sets')
        format: csv
        rows: |
          code_set,code_system,code_type,code_from,code_to,written_code
          drugs,ndc,drug,000028215,000028215,0002-8215
          drugs,ndc,drug,00002821501,00002821501,2821501
          drugs,din,drug,02232043,02232044,02232043
          drugs,atc,drug,A1,A1,A1
      - {input: ref('claims_settings'), rows: []}
      - {input: ref('stg_comorbidities'), rows: []}
      - {input: ref('stg_jurisdictions'), rows: []}
    expect:
      format: csv
      rows: |
        finding
        bad_definition
        bad_definition
        bad_definition
        bad_definition
        bad_definition
        bad_definition
        bad_code
        bad_code
        bad_code

  - name: a_census_with_totals_is_refused
    description: East has a total of ages, and west one of both sexes. North has a few people of another sex.
    model: int_census_checks
    given:
      - input: ref('stg_census_population')
        format: csv
        rows: |
          jurisdiction,year,sex,age_from,age_to,population
          east,2001,F,0,4,50
          east,2001,F,0,,900
          west,2001,F,0,4,50
          west,2001,M,0,4,50
          west,2001,X,0,4,100
          north,2001,F,0,4,50
          north,2001,X,0,4,2
      - {input: ref('int_census_parts'), rows: []}
    expect:
      rows:
        - {finding: bad_census_row, severity: error}
        - {finding: both_sexes_together, severity: error}
