{{ config(enabled=epimart.is_layout('tuva')) }}

select
    jurisdiction,
    person_id,
    first_day as admission_date,
    first_day_precision as _admission_date_precision,
    last_day as discharge_date,
    last_day_precision as _discharge_date_precision,
    {{ epimart.numbered_columns(ref('tuva_claim_lines'), 'diagnosis') | join(', ') }},
    {{ epimart.numbered_columns(ref('tuva_claim_lines'), 'procedure') | join(', ') }},
    code_system,
    procedure_system,
    claim_id,
    claim_status,
    _problem,
    _file
from {{ ref('tuva_claim_lines') }}
where is_stay
