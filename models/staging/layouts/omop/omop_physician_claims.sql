{{ config(enabled=epimart.is_layout('omop')) }}

-- depends_on: {{ ref('omop_checks') }}
-- Every diagnosis outside a stay is a claim. Worded and bad ones from stays come here too, so that they are counted.
select
    'main' as jurisdiction,
    person_id,
    record_date as service_date,
    code as diagnosis_1,
    if(is_first, 1, 2) as diagnosis_position,
    diagnosis_text,
    coalesce(
        code_system,
        case when min(code_system) over visit = max(code_system) over visit then min(code_system) over visit end
    ) as code_system,
    cast(null as text) as provider_type,
    _problem,
    _file
from {{ ref('omop_diagnoses') }}
where not is_in_stay
window visit as (partition by person_id, visit_occurrence_id, record_date)
