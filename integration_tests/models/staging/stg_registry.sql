select
    member as person_id,
    gender as sex,
    born as birth_date,
    joined as coverage_start
from {{ ref('members') }}
