{{ config(enabled=var('input_layout', 'epimart') == 'cms_synpuf') }}

{% set claims = epimart.layout_table('cms_synpuf', 'carrier_claims') %}

select
    'main' as jurisdiction,
    desynpuf_id as person_id,
    clm_from_dt as service_date,
    {% for column in epimart.numbered_columns(claims, 'icd9_dgns_cd') %}
        {{ column }} as diagnosis_{{ loop.index }},
    {% endfor %}
    cast(null as text) as diagnosis_text,
    'icd9' as code_system,
    cast(null as text) as provider_type,
    _problem,
    _file
from {{ claims }}
