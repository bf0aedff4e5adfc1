{{ config(enabled=epimart.is_layout('tuva')) }}

{% set lines = epimart.layout_table('tuva', 'pharmacy_claim') %}

select
    'main' as jurisdiction,
    person_id,
    dispensing_date as dispense_date,
    {{ epimart.precision_of(lines, 'dispensing_date') }} as _dispense_date_precision,
    ndc_code as drug_code,
    'ndc' as drug_system,
    _problem,
    _file
from {{ lines }}
