{{ config(enabled=epimart.is_layout('synthea')) }}

-- depends_on: {{ ref('synthea_checks') }}
select
    'main' as jurisdiction,
    person_id,
    first_day as service_date,
    code as diagnosis_1,
    cast(null as text) as diagnosis_text,
    cast(null as text) as code_system,
    cast(null as text) as provider_type,
    _problem,
    _file
from {{ ref('synthea_records') }}
where not is_stay
