{{ config(enabled=epimart.is_layout('synthea')) }}

select
    'main' as jurisdiction,
    person_id,
    first_day as admission_date,
    last_day as discharge_date,
    code as diagnosis_1,
    cast(null as text) as procedure_1,
    cast(null as text) as code_system,
    cast(null as text) as procedure_system,
    _problem,
    _file
from {{ ref('synthea_records') }}
where is_stay
