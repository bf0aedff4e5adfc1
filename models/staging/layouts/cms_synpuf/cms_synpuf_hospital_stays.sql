{{ config(enabled=var('input_layout', 'epimart') == 'cms_synpuf') }}

select
    'main' as jurisdiction,
    desynpuf_id as person_id,
    clm_admsn_dt as admission_date,
    nch_bene_dschrg_dt as discharge_date,
    {% for number in range(1, 11) %}
        icd9_dgns_cd_{{ number }} as diagnosis_{{ number }},
    {% endfor %}
    {% for number in range(1, 7) %}
        icd9_prcdr_cd_{{ number }} as procedure_{{ number }},
    {% endfor %}
    'icd9' as code_system,
    'icd9' as procedure_system,
    case when segment > 1 then 'second segment of a claim' else _problem end as _problem,
    _file
from {{ epimart.layout_table('cms_synpuf', 'inpatient_claims') }}
