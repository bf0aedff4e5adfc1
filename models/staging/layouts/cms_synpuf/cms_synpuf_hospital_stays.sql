{{ config(enabled=epimart.is_layout('cms_synpuf')) }}

{% set claims = epimart.layout_table('cms_synpuf', 'inpatient_claims') %}

-- A later segment takes the admission date of its claim's first, so that the two are merged into one stay.
with segments as (
    select
        *,
        coalesce(segment > 1, false) as is_later,
        case
            when is_later and clm_id is not null
                then min(clm_admsn_dt) filter (where coalesce(segment, 1) = 1) over (partition by desynpuf_id, clm_id)
        end as claim_admission_date
    from {{ claims }}
)

select
    'main' as jurisdiction,
    desynpuf_id as person_id,
    coalesce(claim_admission_date, clm_admsn_dt) as admission_date,
    nch_bene_dschrg_dt as discharge_date,
    if(is_later, 2, 1) as diagnosis_position,
    {% for theirs, ours in [('icd9_dgns_cd', 'diagnosis'), ('icd9_prcdr_cd', 'procedure')] %}
        {% for column in epimart.numbered_columns(claims, theirs) %}
            {{ column }} as {{ ours }}_{{ loop.index }},
        {% endfor %}
    {% endfor %}
    'icd9' as code_system,
    'icd9' as procedure_system,
    case when claim_admission_date is null or _problem <> 'missing clm_admsn_dt' then _problem end as _problem,
    _file
from segments
