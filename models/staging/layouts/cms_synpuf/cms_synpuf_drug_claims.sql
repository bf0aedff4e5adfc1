{{ config(enabled=epimart.is_layout('cms_synpuf')) }}

select
    'main' as jurisdiction,
    desynpuf_id as person_id,
    srvc_dt as dispense_date,
    prod_srvc_id as drug_code,
    'ndc' as drug_system,
    _problem,
    _file
from {{ epimart.layout_table('cms_synpuf', 'prescription_drug_events') }}
