select
    member as person_id,
    billed_for as service_date,
    icd as diagnosis_1
from {{ ref('billings') }}
