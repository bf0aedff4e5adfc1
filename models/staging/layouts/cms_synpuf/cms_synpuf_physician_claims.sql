{{ config(enabled=epimart.is_layout('cms_synpuf')) }}

{% set carrier = epimart.layout_table('cms_synpuf', 'carrier_claims') %}
{% set outpatient = epimart.layout_table('cms_synpuf', 'outpatient_claims') %}

-- A later segment has no date of its own, and takes that of its claim's first.
with segments as (
    select
        *,
        coalesce(segment > 1, false) as is_later,
        case
            when is_later and clm_id is not null
                then min(clm_from_dt) filter (where coalesce(segment, 1) = 1) over (partition by desynpuf_id, clm_id)
        end as claim_date
    from {{ outpatient }}
),

claims as (
    select *, 'physician' as kind_of_claim from {{ carrier }}
    union all by name
    select
        * replace (
            coalesce(claim_date, clm_from_dt) as clm_from_dt,
            case when claim_date is null or _problem <> 'missing clm_from_dt' then _problem end as _problem
        ),
        'outpatient' as kind_of_claim
    from segments
)

select
    'main' as jurisdiction,
    desynpuf_id as person_id,
    clm_from_dt as service_date,
    {% for column in (
        epimart.numbered_columns(carrier, 'icd9_dgns_cd') + epimart.numbered_columns(outpatient, 'icd9_dgns_cd')
    ) | unique %}
        {{ column }} as diagnosis_{{ loop.index }},
    {% endfor %}
    case when is_later then 2 end as diagnosis_position,
    clm_id as claim_id,
    kind_of_claim,
    cast(null as text) as diagnosis_text,
    'icd9' as code_system,
    cast(null as text) as provider_type,
    _problem,
    _file
from claims
