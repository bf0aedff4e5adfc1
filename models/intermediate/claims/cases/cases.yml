models:
  - name: int_claim_matches
    description: One row per diagnosis on a claim within the person's life, and code set of a condition that covers it.
  - name: int_stay_matches
    description: One row per diagnosis or procedure of a stay within the person's life, and code set that covers it.
  - name: int_coded_records
    description: One row per code on a usable claim or stay that is evidence of a condition or of pregnancy.
  - name: int_cases
    description: One row per person and condition whose definition they have met.
  - name: int_reference_people
    description: One row per row of reference_standard, with what the claims say of that person.

unit_tests:
  - name: two_claims_are_1_to_730_days_apart
    description: >
      People 0, 1, 730 and 731 have claims that many days apart. 2 meets the rule at a third claim, 3 has a stay
      before the second claim, 4 has a claim at age 0, and 5 has one with the code in a later field. 6 has a stay on
      the day of the second claim, and 7 on the day after.
    model: int_cases
    given:
      - input: ref('claims_settings')
        rows: [{year_start_month: 4}]
      - input: ref('int_case_rules')
        format: csv
        fixture: diabetes_rules
      - input: ref('int_coded_records')
        format: csv
        rows: |
          person_key,age,record_date,episode_start,source,code_set,is_first_field
          0,50,2001-01-01,2001-01-01,physician,diabetes,true
          0,50,2001-01-01,2001-01-01,physician,diabetes,true
          1,50,2001-03-31,2001-03-31,physician,diabetes,true
          1,51,2001-04-01,2001-04-01,physician,diabetes,true
          730,50,2001-01-01,2001-01-01,physician,diabetes,true
          730,52,2003-01-01,2003-01-01,physician,diabetes,true
          731,50,2001-01-01,2001-01-01,physician,diabetes,true
          731,52,2003-01-02,2003-01-02,physician,diabetes,true
          2,50,2001-01-01,2001-01-01,physician,diabetes,true
          2,52,2003-01-02,2003-01-02,physician,diabetes,true
          2,52,2003-03-31,2003-03-31,physician,diabetes,true
          3,50,2001-01-01,2001-01-01,physician,diabetes,true
          3,50,2001-02-01,2001-02-01,hospital,diabetes,false
          3,50,2001-03-01,2001-03-01,physician,diabetes,true
          4,0,2001-03-01,2001-03-01,physician,diabetes,true
          4,1,2001-05-01,2001-05-01,physician,diabetes,true
          5,50,2001-03-01,2001-03-01,physician,diabetes,false
          5,51,2001-05-01,2001-05-01,physician,diabetes,true
          6,50,2001-01-01,2001-01-01,physician,diabetes,true
          6,50,2001-02-01,2001-02-01,physician,diabetes,true
          6,50,2001-02-01,2001-02-01,hospital,diabetes,true
          7,50,2001-01-01,2001-01-01,physician,diabetes,true
          7,50,2001-02-01,2001-02-01,physician,diabetes,true
          7,50,2001-02-02,2001-02-02,hospital,diabetes,true
    expect:
      format: csv
      rows: |
        person_key,case_date,case_year,case_source
        1,2001-04-01,2001,physician
        730,2003-01-01,2002,physician
        2,2003-03-31,2002,physician
        3,2001-02-01,2000,hospital
        6,2001-02-01,2000,hospital
        7,2001-02-01,2000,physician

  - name: pregnancy_drops_120_days_before_to_90_after
    description: >
      People 120 and 121 have a stay that many days before a pregnancy record, and 90 and 91 after.
      1 is a man, and 2 has further evidence later.
    model: int_cases
    given:
      - input: ref('claims_settings')
        rows: [{year_start_month: 4}]
      - input: ref('int_case_rules')
        format: csv
        fixture: diabetes_rules
      - input: ref('int_coded_records')
        format: csv
        rows: |
          person_key,is_female,age,record_date,episode_start,source,code_set,is_first_field
          120,true,30,2001-06-01,2001-06-01,physician,pregnancy,false
          120,true,30,2001-02-01,2001-02-01,hospital,diabetes,true
          121,true,30,2001-06-01,2001-06-01,physician,pregnancy,false
          121,true,30,2001-01-31,2001-01-31,hospital,diabetes,true
          90,true,30,2001-06-01,2001-06-01,hospital,pregnancy,true
          90,true,30,2001-08-30,2001-08-30,hospital,diabetes,true
          91,true,30,2001-06-01,2001-06-01,hospital,pregnancy,true
          91,true,30,2001-08-31,2001-08-31,hospital,diabetes,true
          1,false,30,2001-06-01,2001-06-01,hospital,pregnancy,true
          1,false,30,2001-06-01,2001-06-01,hospital,diabetes,true
          2,true,30,2001-06-01,2001-06-01,hospital,pregnancy,true
          2,true,30,2001-06-01,2001-06-01,physician,diabetes,true
          2,true,30,2001-10-01,2001-10-01,physician,diabetes,true
          2,true,30,2001-11-01,2001-11-01,physician,diabetes,true
    expect:
      format: csv
      rows: |
        person_key,case_date
        121,2001-01-31
        91,2001-08-31
        1,2001-06-01
        2,2001-11-01
