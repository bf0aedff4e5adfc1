models:
  - name: int_distinct_codes
    description: One row per code or diagnosis text as the extracts spell it, so that each is judged and matched once.
  - name: int_code_matches
    description: >
      One row per spelled code, code system and code set that covers it, with the limits of the row that does. `is_context`
      marks the sets of a pregnancy, and those that void a record or undo a case.
  - name: int_claim_tallies
    description: >
      One row per hash of a person and year, from one pass over the claims. Where `doubtful_key` is set the row does
      not stand, and its claims are counted again from int_noted_claims.
  - name: int_noted_claims
    description: One row per claim that has a condition's code or that no tally counts, linked to its person.
  - name: int_noted_drugs
    description: One row per person, day and drug of a condition. Other dispensings are summed by person and year.
  - name: int_claim_years
    description: One row per person and year with claims, holding their visits; rows with a `problem` apart.
  - name: int_stay_rows
    description: One row per row of hospital_stays, with its person, its stay's discharge and any `problem`.
  - name: int_code_systems
    description: >
      One row per jurisdiction, table, year and system of first diagnoses, procedures or drugs. `icd` is either edition,
      where no list needs them told apart.

unit_tests:
  - name: codes_match_by_prefix_and_range
    model: int_code_matches
    given:
      - input: ref('int_case_rules')
        rows: [{code_set: heart, needed: 1}]
      - {input: ref('int_drug_values'), rows: []}
      - input: ref('stg_code_sets')
        format: csv
        rows: |
          code_set,code_system,code_type,code_from,code_to,only_whole
          heart,icd10,diagnosis,I00,I78,false
          pregnancy,icd9,diagnosis,650,669,false
          whole,snomed,diagnosis,44054006,44054006,false
          words,text,text,diabetes,diabetes,false
      - input: ref('int_distinct_codes')
        format: csv
        rows: |
          code_type,plain_code,code
          diagnosis,I789,I78.9
          diagnosis,I79,I79
          diagnosis,6699,669.9
          diagnosis,670,670
          diagnosis,66,66
          diagnosis,44054006,44054006
          diagnosis,440540061,440540061
          procedure,650,650
          text,diabetes,DIABETES
          text,diabetesinsipidus,diabetes insipidus
    expect:
      rows:
        - {code: I78.9, code_set: heart, finds_cases: true}
        - {code: "669.9", code_set: pregnancy, finds_cases: false}
        - {code: "44054006", code_set: whole, finds_cases: false}
        - {code: DIABETES, code_set: words, finds_cases: false}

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
