{{ config(enabled=epimart.is_layout('tuva')) }}

select
    jurisdiction,
    person_id,
    first_day as service_date,
    first_day_precision as _service_date_precision,
    {{ epimart.numbered_columns(ref('tuva_claim_lines'), 'diagnosis') | join(', ') }},
    cast(null as text) as diagnosis_text,
    code_system,
    cast(null as text) as provider_type,
    claim_id,
    claim_status,
    kind_of_claim,
    _problem,
    _file
from {{ ref('tuva_claim_lines') }}
where not is_stay
