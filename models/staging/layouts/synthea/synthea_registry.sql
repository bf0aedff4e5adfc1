{{ config(enabled=epimart.is_layout('synthea')) }}

{% set patients = epimart.layout_table('synthea', 'patients') %}

-- Synthea records all of a person's care, insured or not, so they count from birth to death.
select
    'main' as jurisdiction,
    id as person_id,
    gender as sex,
    birthdate as birth_date,
    {{ epimart.precision_of(patients, 'birthdate') }} as _birth_date_precision,
    deathdate as death_date,
    {{ epimart.precision_of(patients, 'deathdate') }} as _death_date_precision,
    birthdate as coverage_start,
    {{ epimart.precision_of(patients, 'birthdate') }} as _coverage_start_precision,
    cast(null as date) as coverage_end,
    _problem,
    _file
from {{ patients }}
