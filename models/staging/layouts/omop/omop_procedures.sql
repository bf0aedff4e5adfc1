{{ config(enabled=var('input_layout', 'epimart') == 'omop') }}

with codes as (
    select
        person_id,
        visit_occurrence_id,
        upper(procedure_source_value) as code,
        case
            when regexp_full_match(code, '\d\d\.?\d\d?') then 'icd9'
            when regexp_full_match(code, '\d\.[A-Z]{2}\.\d\d.*|\d[A-Z]{2}\d\d(..\w\w+)?') then 'cci'
            when regexp_full_match(code, '[0-9A-Z]{7}') and regexp_matches(code, '[A-Z]') then 'icd10pcs'
        end as procedure_system
    from {{ epimart.layout_table('omop', 'procedure_occurrence') }}
)

-- A visit has one system of procedures, its commonest. Billing codes (CPT) and local ones are in no code list.
select
    person_id,
    visit_occurrence_id,
    procedure_system,
    list_sort(list(distinct code)) as codes
from codes
where procedure_system is not null
group by person_id, visit_occurrence_id, procedure_system
qualify row_number() over (partition by person_id, visit_occurrence_id order by count(*) desc, procedure_system) = 1
