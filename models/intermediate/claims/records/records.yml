models:
  - name: int_claim_years
    description: One row per person and year with claims, holding their visits; rows with a `problem` apart.
  - name: int_stays
    description: One row per stay, linked to its person, with the `problem` that sets it aside.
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
