{{ config(enabled=epimart.is_layout('synthea'), materialized='table') }}

with encounters as (
    select
        *,
        coalesce(lower(encounterclass) = 'inpatient', false) as is_stay
    from {{ epimart.layout_table('synthea', 'encounters') }}
),

usable_encounters as (
    select distinct on (id, patient) *
    from encounters
    where _problem is null
    order by id, patient, start, stop, is_stay
)

select
    patient as person_id,
    is_stay,
    start as first_day,
    stop as last_day,
    reasoncode as code,
    _problem,
    _file
from encounters
union all
-- Encounters are dated in UTC and conditions locally, so a condition's own date could make two visits of one.
select
    conditions.patient as person_id,
    coalesce(usable_encounters.is_stay, false) as is_stay,
    coalesce(usable_encounters.start, conditions.start) as first_day,
    usable_encounters.stop as last_day,
    conditions.code,
    conditions._problem,
    conditions._file
from {{ epimart.layout_table('synthea', 'conditions') }} as conditions
left join usable_encounters
    on conditions.encounter = usable_encounters.id and conditions.patient = usable_encounters.patient
