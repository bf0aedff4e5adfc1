{{ config(enabled=var('input_layout', 'epimart') == 'omop') }}

-- One row per procedure, with its stay if it has one. Billing codes (CPT) and local ones are in no system.
with stays as (select * from {{ ref('omop_visits') }} where is_stay),

procedures as (
    select
        person_id,
        visit_occurrence_id,
        record_date,
        regexp_replace(code, '^(\d{4})\.0+$', '\1') as procedure_code,
        case
            when vocabulary is not null then nullif(replace(vocabulary, '_procedure', ''), 'other')
            when regexp_full_match(procedure_code, '\d\d\.?\d\d?') then 'icd9'
            -- In ICD-10-PCS two letters follow only a 0, as in 0TY00Z0.
            when regexp_full_match(procedure_code, '[1-8]\.?[A-Z]{2}\.?\d\d[-.^ 0-9A-Z]*') then 'cci'
            when regexp_full_match(procedure_code, '[0-9BCDFGHX][0-9A-HJ-NP-Z]{6}')
                and regexp_matches(procedure_code, '^0|\d[A-Z]|[A-Z]\d') then 'icd10pcs'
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
left join (select distinct person_id, visit_occurrence_id from stays) as named
    on procedures.person_id = named.person_id and procedures.visit_occurrence_id = named.visit_occurrence_id
asof left join stays as dated on procedures.person_id = dated.person_id and procedures.record_date >= dated.start_date
