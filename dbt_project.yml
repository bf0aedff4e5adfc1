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
      icd9: [icd9, icd-9, icd9cm, icd-9-cm, "9", cim9, cim-9]
      icd10: [icd10, icd-10, icd10ca, icd-10-ca, icd10cm, icd-10-cm, "10", cim10, cim-10, cim-10-ca]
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
