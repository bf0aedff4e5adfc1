{{ config(enabled=epimart.is_layout('omop')) }}

-- One row per procedure, with its stay if it has one. Billing codes (CPT) and local ones are in no system.
with stays as (select * from {{ ref('omop_visits') }} where is_stay),

stay_ids as (select distinct person_id, visit_occurrence_id from stays),

procedures as (
    select
        person_id,
        visit_occurrence_id,
        record_date,
        regexp_replace(code, '^(\d{4})\.0+$', '\1') as procedure_code,
        {{ epimart.procedure_shape('procedure_code') }} as procedure_shape,
        case
            when vocabulary is not null then nullif(replace(vocabulary, '_procedure', ''), 'other')
            when procedure_shape = 'icd9_or_ccp' then 'icd9'
            -- Seven digits that start with no 0 are SNOMED's or local, and seven letters are a word.
            when not regexp_full_match(procedure_code, '[1-9]\d+|\D+') then nullif(procedure_shape, 'unknown')
        end as procedure_system,
        _file
    from {{ ref('omop_codes') }}
    where cdm_table = 'procedure_occurrence' and not is_icd
)

select
    procedures.person_id,
    coalesce(named.visit_occurrence_id, case
        when procedures.visit_occurrence_id is null and procedures.record_date <= dated.end_date
            then dated.visit_occurrence_id
    end) as stay_id,
    procedures.procedure_code as code,
    procedures.procedure_system,
    procedures._file
from procedures
left join stay_ids as named
    on procedures.person_id = named.person_id and procedures.visit_occurrence_id = named.visit_occurrence_id
asof left join stays as dated on procedures.person_id = dated.person_id and procedures.record_date >= dated.start_date
