name: epimart
version: "0.1.0"
profile: epimart
require-dbt-version: [">=1.11.0", "<1.12.0"]

# tests/python is pytest's.
test-paths: [tests/dbt]
clean-targets: [target, dbt_packages, logs]

flags:
  send_anonymous_usage_stats: false

on-run-start: "{{ epimart.check_settings() }}{{ epimart.start_build() }}"
on-run-end: "{{ epimart.end_build(results) }}"

vars:
  # Every setting, under the one-row model that holds it. The macros and settings.py both read this.
  #   whole, number: the least and greatest value, which `between` rules out     choices: a list, or each one's defaults
  #   kind: flag, name, names or models     at_parse: dbt needs it as it parses    ask: `epimart init` puts it to the user
  #   advised: what a new folder's settings.yml chooses, where the default has to stay for the folders that exist
  epimart_settings:
    settings:
      confidence_level: {default: 0.95, between: [0, 1]}
      max_unusable_share: {default: 0.2, number: [0, 1]}
      random_seed: {default: 2009, whole: [0, 2147483647]}
    input_settings:
      input_layout:
        default: epimart
        choices: [epimart, cms_synpuf, omop, tuva, synthea]
        at_parse: true
      input_encoding: {kind: name}
      date_order:
        default: auto
        choices: [auto, day_first, month_first, year_first]
        ask: How dates such as 01/02/2003 are written, if their values do not show it.
      decimal_mark: {default: auto, choices: [auto, point, comma]}
      two_digit_years_from: {whole: [1850, 2100]}
      inspect_all_rows: {default: false, kind: flag}
      input_models: {default: {}, kind: models, at_parse: true}
      synpuf_outpatient_claims: {default: false, kind: flag}
      breakdowns:
        kind: names
        ask: Columns of registry or person_groups by which to break the claims' rates down, such as [region, income].
    omop_settings:
      omop_stay_concepts: {default: [9201, 262, 8717], kind: names}
      omop_condition_types: {kind: names}
    spark_inputs:
      input_schema: {kind: name}
      submissions_folder: {default: hub/submissions, kind: name}
    claims_settings:
      conditions:
        kind: names
        ask: The case definitions to run, such as [diabetes, gout], or the library ccdss or ccw. Empty runs seven.
      year_start_month:
        default: 4
        whole: [1, 12]
        ask: The month in which your reporting year starts. 4 is April to March, and 1 the calendar year.
      first_year:
        whole: [1800, 2999]
        ask: The first whole year of your extracts. Empty takes it from the records.
      last_year:
        whole: [1800, 2999]
        ask: Their last whole year. Empty takes it from the records.
      run_in_years:
        default: 3
        whole: [0, 100]
        ask: How many years at the start only find the cases that there already were, and are not reported.
      washout_days:
        default: 0
        whole: [0, 36500]
        ask: How many days a newcomer must be covered before their case can be a new one, such as 365.
      subgroup_service_use: {default: true, kind: flag}
      comorbidity_icd10_only: {default: false, kind: flag}
      standard_population:
        default: canada_1991
        kind: name
        ask: What rates are standardized to. Also canada_2011, us_2000, europe_2013 and who_2000_2025.
      interval_method: {default: anderson_rosenberg, choices: [anderson_rosenberg, fay_feuer, tiwari]}
    demography_settings:
      life_table_closure: {default: hsieh, choices: [hsieh, constant_hazard]}
      forecast_years: {default: 5, whole: [1, 50]}
      forecast_incidence_change: {default: 0, number: [-100, 100]}
      forecast_mortality_change: {default: 0, number: [-100, 100]}
      forecast_truncate: {default: false, kind: flag}
    risk_group_settings:
      risk_group_entry_level: {default: 0.05, between: [0, 1]}
      risk_group_min_outcomes: {default: 10, number: [0, 1000000]}
      risk_group_sparse_below: {default: 5, whole: [1, 1000000]}
      risk_group_max_sparse_percent: {default: 5, number: [0, 100]}
      risk_group_max_rse_percent: {default: 30, number: [0, 1000]}
      risk_group_min_modifiable: {default: 1, whole: [0, 30]}
      risk_group_fit_level: {default: 0.05, between: [0, 1]}
      risk_group_residual_limit: {default: 2, number: [0, 100]}
      risk_group_residual_margin_percent: {default: 5, number: [0, 100]}
      risk_group_similarity_percent: {default: 1, number: [0, 100]}
      risk_group_precision_percent: {default: 20, number: [0, 100]}
      risk_group_precision_areas_percent: {default: 50, number: [50, 100]}
      risk_group_design_df: {default: residual, choices: [residual, design, infinite]}
      risk_group_split_ages: {default: false, kind: flag}
      risk_group_adjustment_age: {default: 45, whole: [0, 120]}
      risk_group_hba1c_threshold: {default: 6.5, number: [0, 200]}
    small_area_settings:
      small_area_standard_population:
        default: us_2000
        kind: name
        ask: What small areas' rates are standardized to.
      small_area_chains: {default: 4, whole: [2, 8]}
      small_area_warmup: {default: 150, whole: [50, 100000]}
      small_area_max_iterations: {default: 16000, whole: [20, 1000000]}
      small_area_max_r_hat: {default: 1.01, number: [1.005, 1.2]}
      small_area_min_ess: {default: 400, whole: [50, 10000]}
      small_area_prior_diagonal: {default: 1, number: [0.001, 100]}
      small_area_prior_off_diagonal: {default: 0.001, number: [0, 100]}
      small_area_prior_df: {number: [1, 1000]}
    disclosure_settings:
      release_policy:
        default: suppression
        advised: rounding
        choices:
          suppression: {}
          rounding: {suppress_below: 8, round_to: 5, summary_figures: precise}
          random_rounding: {suppress_below: 10, round_to: 10}
        ask: How the release protects small counts.
      suppress_below:
        default: 6
        whole: [1, 1000]
        ask: Counts from 1 to this less one are never released. Your privacy office has the number.
      round_to: {default: 1, whole: [1, 100]}
      summary_figures:
        default: protected
        advised: precise
        choices: [protected, precise]
        ask: Whether standardized rates and life expectancies are blurred to protect each hidden count.
      pool_children: {default: true, kind: flag}
      protect_across_conditions: {default: true, kind: flag}
      protect_small_groups: {default: true, kind: flag}
      audit_method: {default: alternatives, choices: [alternatives, linear_programs]}
      unreliable_below: {default: 12, whole: [0, 1000000]}
      unreliable_rse_percent: {default: 30, number: [0, 1000]}

  # What each coded input column accepts, in lower case. The reader, the surveys and the Spark inputs share it.
  epimart_spellings:
    sex:
      F: [f, female, femme, woman, women, w, feminine, féminin, feminin, females, femmes, girl, women+, femmes+]
      M: [m, male, homme, man, men, h, masculine, masculin, males, hommes, boy, men+, hommes+]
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
      icd9: [icd9, icd-9, icd9cm, icd-9-cm, icd9proc, icd9pcs, icd-9-pcs]
      icd10pcs: [icd10pcs, icd-10-pcs]
      other: [other, cpt, cpt4, hcpcs]
    provider_type:
      gp: [gp, general practitioner, family physician, omnipraticien, généraliste, generaliste]
      specialist: [specialist, spécialiste, specialiste]
      other: [other, autre]
    # The numbers are CMS's claim type codes.
    kind_of_claim:
      physician: [physician, carrier, professional, "71", "72"]
      outpatient: [outpatient, hospital outpatient, "40"]
      skilled_nursing: [skilled_nursing, skilled nursing, skilled nursing facility, snf, "20", "30"]
      home_health: [home_health, home health, hha, "10"]
      other: [other, hospice, dme, equipment, ambulance, "50", "81", "82"]
    drug_system:
      atc: [atc, who atc, atc5]
      din: [din, din/pin, dinpin]
      ndc: [ndc, ndc11, ndc-11, ndc10, ndc-10]
    claim_status:
      paid: [paid, approved, accepted, final, original, active, payé, paye]
      denied: [denied, rejected, refused, declined, refusé, refuse, rejeté, rejete]
      reversal: [reversal, reversed, reverse, void, voided, cancelled, canceled, annulé, annule, annulation]
    diagnosis_position:
      "1": [first, primary, principal, main, most responsible]
      "2": [secondary, secondaire, other, additional]
    yes_no:
      "1": ["1", "1.0", "y", "yes", t, "true", o, oui, vrai]
      "0": ["0", "0.0", "n", "no", f, "false", non, faux]
    # What a cell of any column says for no value, in just these cases of letters.
    missing: ["", ".", NA, N/A, n/a, na, "#N/A", "NULL", "null", "Null", (null), NaN, nan, <NA>, '\N']
    # What databases write for no date, as they do any year from 9000 on.
    placeholder_dates: ["0001-01-01", "1753-01-01", "1800-01-01", "1899-12-30", "1899-12-31", "1900-01-01"]

seeds:
  epimart:
    +schema: seeds

models:
  epimart:
    +materialized: table
    settings:
      +schema: staging
    staging:
      +schema: staging
      +materialized: view
      claims:
        configuration:
          # The review reads these, and `epimart publish` reads no input.
          stg_case_definitions: &kept
            +materialized: "{{ 'view' if target.type == 'spark' else 'table' }}"
          stg_code_sets: *kept
          stg_comorbidities: *kept
      geography:
        # Likewise for the small-area studies that it fits again.
        stg_areas: *kept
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
