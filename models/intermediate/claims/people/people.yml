models:
  - name: int_people
    description: One row per jurisdiction and person_id. Someone with a `problem` has no coverage and no usable record.
  - name: int_spans
    description: One row per registry row, with the days and years that it covers within the person's life.
  - name: int_group_spans
    description: One row per row of person_groups, with its person.
  - name: int_coverage
    description: >
      One row per person and run of covered days, with the insured years that it adds to their earlier runs. Neither
      days nor years overlap, so a run that adds no year has a first_year after its last_year.

unit_tests:
  - name: age_is_taken_on_1_october
    description: In 2005, those born on or before 1 October 2000 are 5. Someone who moves is two people.
    model: int_people
    given:
      - {input: ref('int_extract_end'), rows: [{last_counted_day: 2006-03-31}]}
      - {input: ref('stg_physician_claims'), rows: []}
      - {input: ref('stg_hospital_stays'), rows: []}
      - input: ref('claims_settings')
        rows: [{year_start_month: 4}]
      - input: ref('stg_registry')
        format: csv
        rows: |
          jurisdiction,person_id,sex,birth_date,coverage_start
          east,october_1,F,2000-10-01,2001-01-01
          east,october_2,F,2000-10-02,2001-01-01
          east,february_29,M,2000-02-29,2001-01-01
          east,mover,F,1950-06-01,2001-01-01
          west,mover,F,1950-06-01,2003-01-01
          east,two_births,F,1950-06-01,2001-01-01
          east,two_births,F,1950-06-02,2003-01-01
    expect:
      format: csv
      rows: |
        jurisdiction,person_id,sex,age_zero_year,problem
        east,october_1,F,2000,
        east,october_2,F,2001,
        east,february_29,M,2000,
        east,mover,F,1950,
        west,mover,F,1950,
        east,two_births,F,1950,conflicting birth dates

  - name: a_29_february_birthday_has_passed_on_1_march
    description: Year 2000 starts in September, so its ages are those of 1 March 2001.
    model: int_people
    given:
      - {input: ref('int_extract_end'), rows: [{last_counted_day: 2006-03-31}]}
      - {input: ref('stg_physician_claims'), rows: []}
      - {input: ref('stg_hospital_stays'), rows: []}
      - input: ref('claims_settings')
        rows: [{year_start_month: 9}]
      - input: ref('stg_registry')
        format: csv
        rows: |
          jurisdiction,person_id,sex,birth_date,coverage_start
          east,february_29,F,2000-02-29,2001-01-01
          east,march_1,F,2000-03-01,2001-01-01
          east,march_2,F,2000-03-02,2001-01-01
    expect:
      format: csv
      rows: |
        person_id,age_zero_year
        february_29,1999
        march_1,1999
        march_2,2000

  - name: overlapping_coverage_counts_once_and_gaps_stay
    model: int_coverage
    given:
      - {input: ref('claims_settings'), rows: [{washout_days: 0}]}
      - input: ref('int_spans')
        format: csv
        rows: |
          person_key,first_day,last_day,first_year,last_year,problem
          1,2000-05-01,2005-05-01,2000,2005,
          1,2001-05-01,2002-05-01,2001,2002,
          1,2004-05-01,2007-05-01,2004,2007,
          1,2004-05-01,2007-05-01,2004,2007,
          2,2000-05-01,2001-05-01,2000,2001,
          2,2003-05-01,2003-06-01,2003,2003,
          2,2002-05-01,2002-06-01,2002,2002,after death
    expect:
      format: csv
      rows: |
        person_key,first_day,first_year,last_year
        1,2000-05-01,2000,2005
        1,2005-05-02,2006,2007
        2,2000-05-01,2000,2001
        2,2003-05-01,2003,2003
