models:
  - name: int_claim_values
    description: From one pass over the claims, a row per field and code as it is spelled, and a row per day.
  - name: int_record_months
    description: One row per jurisdiction, input table and month (NULL if unreadable), with all its rows, used or not.
  - name: int_claim_tallies
    description: >
      One row per hash of a person and year, from one pass over the claims. Where `doubtful_key` is set the row does
      not stand, and its claims are counted again from int_noted_claims.
  - name: int_noted_claims
    description: One row per claim that has a condition's code or that no tally counts, linked to its person.
  - name: int_claim_years
    description: One row per person and year with claims, holding their visits; rows with a `problem` apart.
  - name: int_extract_end
    description: One row, with the extract's last day, and the last that the settings let count.
  - name: int_stay_rows
    description: One row per row of hospital_stays, with its person, its stay's discharge and any `problem`.
  - name: int_stays
    description: One row per usable stay, which is a person and an admission date, with the start of its episode.
  - name: int_code_systems
    description: >
      One row per jurisdiction, table, year and system of first diagnoses or of procedures. `icd` is either edition,
      where no list needs them told apart.
  - name: int_record_tallies
    description: One row per input table, jurisdiction, year and problem (NULL for an insured person's records).
  - name: int_collection_periods
    description: One row per jurisdiction.
  - name: int_collection_years
    description: One row per jurisdiction and year of its collection period.
  - name: int_claims_quality
    description: The claims tables' rows of data_quality.
  - name: int_extract_checks
    description: One row per message about the extracts and their period.

unit_tests:
  - name: strays_do_not_stretch_the_period
    description: The west's extract starts later than the east's. The north is too small to have a period of its own.
    model: int_collection_periods
    given:
      - input: ref('claims_settings')
        rows: [{run_in_years: 1}]
      - input: ref('int_people')
        rows: [{jurisdiction: east}, {jurisdiction: west}, {jurisdiction: north}]
      - input: ref('int_record_tallies')
        format: csv
        rows: |
          jurisdiction,year,records,problem
          east,1900,1,
          east,1950,2,
          east,1999,30,
          east,2000,900,
          east,2001,1000,
          east,2002,1100,
          east,2003,5000,unknown person
          west,2001,500,
          west,2002,500,
          north,2001,3,
    expect:
      format: csv
      rows: |
        jurisdiction,first_year,last_year,first_reported_year
        east,2000,2002,2001
        west,2001,2002,2002
        north,2000,2002,2001

  - name: a_tally_stands_only_for_one_person_within_their_life
    description: >
      Ann has two claims on the first day of a leap year and one on its last. Bob has one after his death.
      Cy's hash is also another person's, and nobody in the registry is Di.
    model: int_claim_tallies
    given:
      - input: ref('claims_settings')
        rows: [{year_start_month: 4}]
      - input: ref('int_people')
        format: sql
        rows: |
          select
              person_key, hash('east', name) as person_hash, date '1950-01-01' as birth_date,
              cast(death as date) as death_date, cast(null as text) as problem
          from (values (1, 'ann', null), (2, 'bob', '2003-06-01'), (3, 'cy', null), (4, 'cy', null))
              as people (person_key, name, death)
      - input: ref('stg_physician_claims')
        format: csv
        rows: |
          jurisdiction,person_id,service_date,provider_type
          east,ann,2003-04-01,gp
          east,ann,2003-04-01,gp
          east,ann,2003-04-01,specialist
          east,ann,2004-03-31,gp
          east,ann,2003-05-01,other
          east,ann,2003-05-02,
          east,ann,1969-12-31,gp
          east,bob,2003-06-02,gp
          east,cy,2003-06-02,gp
          east,di,2003-06-02,gp
    expect:
      format: sql
      rows: |
        select person_key, year, claims, claims_with_provider_type, gp_visits, specialist_visits,
            case when doubted is not null then xor(hash('east', doubted), cast(year as ubigint)) end as doubtful_key
        from (
            values (1, 2003, 6, 5, 2, 1, null), (1, 1969, 1, 1, 1, 0, null), (2, 2003, 1, 1, 1, 0, 'bob'),
            (null, 2003, 1, 1, 1, 0, 'cy'), (null, 2003, 1, 1, 1, 0, 'di')
        ) as tallies (person_key, year, claims, claims_with_provider_type, gp_visits, specialist_visits, doubted)
