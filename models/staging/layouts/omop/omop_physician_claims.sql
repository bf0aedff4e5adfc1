{{ config(enabled=var('input_layout', 'epimart') == 'omop') }}

-- depends_on: {{ ref('omop_checks') }}
-- Every diagnosis outside a stay is a claim. Worded and bad ones from stays come here too, so that they are counted.
with diagnoses as (
    select
        *,
        min(code) filter (where is_primary and _problem is null) over visit as primary_code,
        min(code_system) filter (where _problem is null) over visit as lowest_system,
        max(code_system) filter (where _problem is null) over visit as highest_system
    from {{ ref('omop_diagnoses') }}
    where not is_in_stay or _problem is not null
    window visit as (partition by person_id, visit_occurrence_id, condition_start_date)
)

-- OMOP does not keep the order of a claim's codes. Unless one is marked primary, each counts as the first.
select
    'main' as jurisdiction,
    person_id,
    condition_start_date as service_date,
    case when is_primary or primary_code is null or code is null then code else primary_code end as diagnosis_1,
    case when not is_primary and primary_code is not null then code end as diagnosis_2,
    diagnosis_text,
    case
        when lowest_system = highest_system then lowest_system
        when is_primary or primary_code is null then code_system
    end as code_system,
    cast(null as text) as provider_type,
    _problem,
    _file
from diagnoses
