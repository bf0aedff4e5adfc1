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
