models:
  - name: int_person_events
    description: One row per person, year and visit total, episode of stays, comorbidity or death, insured or not.
  - name: int_cohort_counts
    description: One row per jurisdiction, condition (NULL for everyone), year, sex, single age and measure.
  - name: int_unlisted_systems
    description: One row per condition or measure, jurisdiction, year, table and code system in use that it has no list for.
  - name: int_code_checks
    description: One row per message about code systems.
  - name: int_supplied_measures
    description: One row per jurisdiction, year, measure and case status. `lack` says why it is not supplied.
  - name: int_census_parts
    description: One row per row of census_population, condition and age group that takes a share of it.
  - name: int_census_checks
    description: One row per message about census_population that needs no claims.
  - name: int_census_counts
    description: One row per stratum and measure that census_population covers whole.
  - name: int_stratum_counts
    description: One row per supplied stratum and measure, zeros too, with its cases and its total by each source.
  - name: int_reference_people
    description: One row per row of reference_standard, with what the claims say of that person.
  - name: int_site_counts
    description: This site's own rows of claims_counts.
  - name: int_exception_checks
    description: One row per message about census denominators and missing measures.

unit_tests:
  - name: a_case_must_be_met_again_after_a_move_but_not_after_a_gap
    description: >
      Persons 1 and 2 are one woman, a case in the east who moves west in 2001 and counts in both that year.
      Person 3 is a case, uninsured in 2001, whose visits of that year do not count.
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
        rows: [{person_key: 1, condition: diabetes, case_year: 2001}, {person_key: 3, condition: diabetes, case_year: 2000}]
      - input: ref('int_person_events')
        format: csv
        rows: |
          person_key,year,measure,value
          3,2001,gp_visits,4
          3,2002,gp_visits,5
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
        west,,2002,62,gp_visits,5
        west,diabetes,2002,62,gp_visits,5

  - name: a_lost_year_of_stays_gives_no_measure_rather_than_zeros
    description: In 2001 there is no row in either table. That is chance for the few claims, and not for the stays.
    model: int_supplied_measures
    given:
      - input: ref('int_collection_years')
        rows: [{jurisdiction: east, year: 2001}]
      - input: ref('int_record_tallies')
        format: csv
        rows: |
          input_table,jurisdiction,year,records,with_provider_type,with_discharge_date
          physician_claims,east,2000,99,99,0
          hospital_stays,east,2000,100,0,100
      - input: ref('int_people')
        rows: [{jurisdiction: east}]
      - input: ref('claims_settings')
        rows: [{comorbidity_icd10_only: false}]
      - {input: ref('stg_comorbidities'), rows: []}
      - {input: ref('stg_code_sets'), rows: []}
      - {input: ref('stg_jurisdictions'), rows: []}
      - {input: ref('stg_missing_measures'), rows: []}
      - {input: ref('int_unlisted_systems'), rows: []}
      - {input: ref('int_code_checks'), rows: []}
    expect:
      format: csv
      rows: |
        measure,lack
        population,
        population,
        incident_cases,
        deaths,
        deaths,
        gp_visits,
        gp_visits,
        specialist_visits,
        specialist_visits,
        hospital_days,discharge dates
        hospital_days,discharge dates
