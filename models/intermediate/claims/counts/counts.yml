models:
  - name: int_person_events
    description: One row per person, year and measure of stays or deaths, insured or not.
  - name: int_subgroup_years
    description: One row per person, breakdown and run of insured years in one subgroup.
  - name: int_cohort_counts
    description: >
      One row per jurisdiction, subgroup (NULL for all), condition (NULL for everyone), year, sex, single age and measure.
  - name: int_person_time
    description: >
      One row per jurisdiction, condition (NULL for everyone), year, sex, single age and measure: covered days, and the
      events on them. Those of incident_cases start after the washout.
  - name: int_multimorbid_counts
    description: One row per jurisdiction, year, sex and single age in which someone has several diseases.
  - name: int_census_counts
    description: One row per stratum and measure that census_population covers whole.
  - name: int_stratum_counts
    description: One row per supplied stratum and measure, zeros too, with its cases and its total by each source.

unit_tests:
  - name: a_census_groups_deaths_are_shared_as_the_registrys_are
    description: Four of the east's five deaths under 5 are infants'. The west's registry has none to go by.
    model: int_census_counts
    given:
      - input: ref('int_census_parts')
        format: csv
        rows: |
          jurisdiction,condition,year,sex,age_from,last_age,group_age_from,part_age_from,part_age_to,share,population,deaths,is_whole
          east,asthma,2001,F,0,4,0,0,0,0.2,1000,10,true
          east,asthma,2001,F,0,4,1,1,4,0.8,1000,10,true
          west,asthma,2001,F,0,4,0,0,0,0.2,1000,10,true
          west,asthma,2001,F,0,4,1,1,4,0.8,1000,10,true
      - input: ref('int_cohort_counts')
        format: csv
        rows: |
          jurisdiction,age,measure,value
          east,0,deaths,4
          east,3,deaths,1
          east,5,deaths,9
    expect:
      format: csv
      rows: |
        jurisdiction,age_from,measure,value
        east,0,population,200
        east,1,population,800
        east,0,deaths,8
        east,1,deaths,2
        west,0,population,200
        west,1,population,800
        west,0,deaths,2
        west,1,deaths,8

  - name: a_case_must_be_met_again_after_a_move_but_not_after_a_gap
    description: >
      Persons 1 and 2 are one woman, a case in the east who moves west in 2001 and counts in both that year.
      Person 3 is a case, uninsured in 2001, whose days of that year do not count.
    model: int_cohort_counts
    given:
      - input: ref('int_insured')
        format: csv
        rows: |
          person_key,jurisdiction,sex,age_zero_year,first_year,last_year
          1,east,F,1950,2000,2001
          2,west,F,1950,2001,2001
          3,west,M,1940,2000,2000
          3,west,M,1940,2002,2002
      - input: ref('int_cases')
        format: csv
        rows: |
          person_key,condition,case_year,last_year
          1,diabetes,2001,9999
          3,diabetes,2000,9999
      - {input: ref('int_subgroup_years'), rows: []}
      - {input: ref('int_claim_years'), rows: []}
      - input: ref('int_person_events')
        format: csv
        rows: |
          person_key,year,measure,value
          3,2001,hospital_days,4
          3,2002,hospital_days,5
      - input: ref('int_collection_years')
        format: csv
        rows: |
          jurisdiction,year
          east,2000
          east,2001
          west,2000
          west,2001
          west,2002
    expect:
      format: csv
      rows: |
        jurisdiction,condition,year,age,measure,value
        east,,2000,50,population,1
        east,,2001,51,population,1
        east,diabetes,2001,51,population,1
        east,diabetes,2001,51,incident_cases,1
        west,,2001,51,population,1
        west,,2000,60,population,1
        west,diabetes,2000,60,population,1
        west,diabetes,2000,60,incident_cases,1
        west,,2002,62,population,1
        west,diabetes,2002,62,population,1
        west,,2002,62,hospital_days,5
        west,diabetes,2002,62,hospital_days,5
