{{ config(enabled=var('input_layout', 'epimart') == 'cms_synpuf') }}

select
    'main' as jurisdiction,
    desynpuf_id as person_id,
    clm_from_dt as service_date,
    {% for number in range(1, 9) %}
        icd9_dgns_cd_{{ number }} as diagnosis_{{ number }},
    {% endfor %}
    cast(null as text) as diagnosis_text,
    'icd9' as code_system,
    cast(null as text) as provider_type,
    _problem,
    _file
from {{ epimart.layout_table('cms_synpuf', 'carrier_claims') }}
