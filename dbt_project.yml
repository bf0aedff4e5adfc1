name: epimart
version: "0.1.0"
profile: epimart
require-dbt-version: [">=1.11.0", "<1.12.0"]

# tests/python is pytest's.
test-paths: [tests/dbt]
clean-targets: [target, dbt_packages, logs]

flags:
  send_anonymous_usage_stats: false

on-run-start: "{{ epimart.check_setting_names() }}{{ epimart.start_build() }}"
on-run-end: "{{ epimart.end_build(results) }}"

vars:
  # What each coded input column accepts, in lower case. The reader and the Spark inputs share it.
  epimart_spellings:
    sex:
      F: [f, female, femme, woman, women, w, feminine, féminin, feminin, females, femmes, girl]
      M: [m, male, homme, man, men, h, masculine, masculin, males, hommes, boy]
    code_system:
      icd9: [icd9, icd-9, icd 9, icd9cm, icd-9-cm, "9", "09", cim9, cim-9]
      icd10: [
        icd10, icd-10, icd 10, icd10ca, icd-10-ca, icd10cm, icd-10-cm, icd10am, icd-10-am, icd10gm, icd-10-gm, "10",
        cim10, cim-10, cim-10-ca
      ]
      snomed: [snomed, snomedct, snomed-ct, snomed ct, snomed_ct, sct]
      other: [
        other, local, read, read2, readv2, read v2, ctv3, icpc, icpc2, icpc-2, cisp, icd8, icd-8, icda-8, icd11, icd-11,
        icdo3, icd-o-3, dsm, dsm-iv, cpt, cpt4, hcpcs, loinc, atc
      ]
    procedure_system:
      cci: [cci]
      ccp: [ccp, cca]
      icd9: [icd9, icd-9, icd9cm, icd-9-cm, icd9proc]
      icd10pcs: [icd10pcs, icd-10-pcs]
      other: [other, cpt, cpt4, hcpcs]
    provider_type:
      gp: [gp, general practitioner, family physician, omnipraticien, généraliste, generaliste]
      specialist: [specialist, spécialiste, specialiste]
      other: [other, autre]
    claim_status:
      paid: [paid, approved, accepted, final, original, active, payé, paye]
      denied: [denied, rejected, refused, declined, refusé, refuse, rejeté, rejete]
      reversal: [reversal, reversed, reverse, void, voided, cancelled, canceled, annulé, annule, annulation]
    diagnosis_position:
      "1": [first, primary, principal, main, most responsible]
      "2": [secondary, secondaire, other, additional]
    # What databases write for no date, as they do any year from 9000 on.
    placeholder_dates: ["0001-01-01", "1753-01-01", "1800-01-01", "1899-12-30", "1899-12-31", "1900-01-01"]

seeds:
  epimart:
    +schema: seeds

models:
  epimart:
    +materialized: table
    staging:
      +schema: staging
      +materialized: view
    intermediate:
      +schema: intermediate
    marts:
      +schema: marts
      +contract: {enforced: true}
      +persist_docs: {relation: true, columns: true}
      claims:
        +tags: [claims]
      small_area:
        +tags: [small_area]
      risk_groups:
        +tags: [risk_groups]
    spark:
      +schema: staging
      +enabled: "{{ target.type == 'spark' }}"
    release:
      +schema: disclosure
      published:
        +schema: release
