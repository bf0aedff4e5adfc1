select
    member as person_id,
    came_in as admission_date,
    went_home as discharge_date,
    icd as diagnosis_1
from {{ ref('admissions') }}
