{{ config(enabled=epimart.is_layout('omop')) }}

with diagnoses as (
    select
        codes.*,
        not codes.is_icd and worded.row_count is not null as is_worded
    from {{ ref('omop_codes') }} as codes
    left join {{ ref('omop_worded_types') }} as worded on codes.type_concept is not distinct from worded.type_concept
    where codes.is_chosen_type and (codes.is_icd or codes.cdm_table = 'condition_occurrence')
),

stays as (
    select distinct person_id, visit_occurrence_id from {{ ref('omop_visits') }} where is_stay
)

select
    diagnoses.person_id,
    diagnoses.visit_occurrence_id,
    diagnoses.record_date,
    case when diagnoses.is_icd then diagnoses.code end as code,
    case when diagnoses.is_worded then diagnoses.source_value end as diagnosis_text,
    -- A code that both systems have is left to the visit's other codes.
    case when diagnoses.is_icd then coalesce(diagnoses.vocabulary, nullif(diagnoses.shape, 'icd')) end as code_system,
    -- OMOP does not keep the order of a visit's codes. Unless one is marked, each counts as the first.
    -- Words are no line of a bill, so only their own mark counts.
    diagnoses.diagnosis_rank < 4
    and (diagnoses.is_worded or diagnoses.diagnosis_rank = min(diagnoses.diagnosis_rank) over visit) as is_first,
    stays.person_id is not null and diagnoses.is_icd as is_in_stay,
    case
        when diagnoses._problem is not null then diagnoses._problem
        when not diagnoses.is_icd and not diagnoses.is_worded then 'source value is not an ICD code'
    end as _problem,
    diagnoses._file
from diagnoses
left join stays
    on diagnoses.person_id = stays.person_id and diagnoses.visit_occurrence_id = stays.visit_occurrence_id
window visit as (
    partition by
        diagnoses.person_id,
        diagnoses.visit_occurrence_id,
        case when coalesce(diagnoses.visit_occurrence_id, '0') = '0' then diagnoses.record_date end
)
