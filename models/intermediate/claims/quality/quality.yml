models:
  - name: int_rule_checks
    description: One row per message about what a definition asks for and the extract lacks, and per caveat of a library.
  - name: int_exception_checks
    description: One row per message about census denominators and missing measures.
  - name: int_claims_quality
    description: The person-level tables' rows of data_quality.
  - name: int_claims_data_quality
    description: All of the method's rows of data_quality, once its checks have passed.
  - name: int_extract_checks
    description: One row per message about the extracts and their period.

unit_tests:
  - name: an_extract_is_refused_only_over_the_unusable_share
    description: >
      A fifth of the stays are unusable, which is the limit, and one claim more than a fifth. West's run-in leaves it
      no year, and a quarter of east's claims are of nobody.
    model: int_extract_checks
    given:
      - input: ref('settings')
        rows: [{max_unusable_share: 0.2}]
      - input: ref('int_claims_quality')
        format: csv
        rows: |
          input_table,action,row_count,unusable_rows
          hospital_stays,used,80,0
          hospital_stays,set aside,20,20
          physician_claims,used,79,0
          physician_claims,set aside,21,21
      - input: ref('int_collection_periods')
        format: csv
        rows: |
          jurisdiction,first_year,first_reported_year,last_year
          east,2000,2003,2003
          west,2000,2003,2002
      - input: ref('int_record_tallies')
        format: csv
        rows: |
          input_table,jurisdiction,problem,records
          physician_claims,east,,60
          physician_claims,east,unknown person,20
    expect:
      rows:
        - {finding: too_many_unusable, severity: error}
        - {finding: unfit_jurisdiction, severity: error}
        - {finding: collection_period, severity: info}
        - {finding: many_unknown_people, severity: warning}
