"""The tables of the OMOP CDM, versions 5.2 to 6.0. One that is not read is no misspelling of one that is."""

_NAMES = """
    attribute_definition care_site cdm_source cohort cohort_attribute cohort_definition concept concept_ancestor
    concept_class concept_relationship concept_synonym condition_era condition_occurrence cost death device_exposure
    domain dose_era drug_era drug_exposure drug_strength episode episode_event fact_relationship location
    location_history measurement metadata note note_nlp observation observation_period payer_plan_period person
    procedure_occurrence provider relationship source_to_concept_map specimen survey_conduct visit_detail
    visit_occurrence vocabulary
"""
CDM_TABLES = frozenset(_NAMES.split())
