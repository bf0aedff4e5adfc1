models:
  - name: int_unlisted_systems
    description: One row per condition or measure, jurisdiction, year, table and code system in use that it has no list for.
  - name: int_code_checks
    description: One row per message about code systems.
  - name: int_supplied_measures
    description: One row per jurisdiction, year, measure and case status. `lack` says why it is not supplied.
  - name: int_insured
    description: The runs of int_coverage within the collection period, with each person's stratum.
  - name: int_stays
    description: One row per usable stay, which is a person and an admission date, with the start of its episode.
  - name: int_record_tallies
    description: One row per input table, jurisdiction, year and problem (NULL for an insured person's records).
  - name: int_collection_periods
    description: One row per jurisdiction.
  - name: int_collection_years
    description: One row per jurisdiction and year of its collection period.

unit_tests:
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
      - input: ref('int_measures')
        format: csv
        rows: |
          measure,needs
          population,nothing
          incident_cases,nothing
          deaths,death dates
          gp_visits,provider types
          specialist_visits,provider types
          hospital_days,discharge dates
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

  - name: strays_do_not_stretch_the_period
    description: The west's extract starts later than the east's. The north is too small for a period. Drugs set none.
    model: int_collection_periods
    given:
      - input: ref('claims_settings')
        rows: [{run_in_years: 1}]
      - input: ref('int_people')
        rows: [{jurisdiction: east}, {jurisdiction: west}, {jurisdiction: north}]
      - input: ref('int_record_tallies')
        format: csv
        rows: |
          jurisdiction,year,records,problem,input_table
          east,1900,1,,hospital_stays
          east,1950,2,,hospital_stays
          east,1999,30,,hospital_stays
          east,2000,900,,hospital_stays
          east,2001,1000,,hospital_stays
          east,2002,1100,,hospital_stays
          east,2003,5000,unknown person,hospital_stays
          west,2001,500,,hospital_stays
          west,2002,500,,hospital_stays
          north,2001,3,,hospital_stays
          east,2004,1000,,drug_claims
    expect:
      format: csv
      rows: |
        jurisdiction,first_year,last_year,first_reported_year
        east,2000,2002,2001
        west,2001,2002,2002
        north,2000,2002,2001
