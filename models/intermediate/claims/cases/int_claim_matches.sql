{{ config(materialized='view') }}
{% set fields = epimart.numbered_columns(ref('int_noted_claims'), 'diagnosis') %}

with claims as (select * from {{ ref('int_noted_claims') }} where problem is null),

matches as (select * from {{ ref('int_code_matches') }} where finds_cases),

codes as (
    {% for field in fields + ['diagnosis_text'] %}
        select
            person_key,
            jurisdiction,
            service_date,
            year,
            code_system,
            '{{ "text" if loop.last else "diagnosis" }}' as code_type,
            {{ 'starts_diagnoses' if loop.first or loop.last else 'false' }} as is_first_field,
            {{ field }} as code
        from claims
        where {{ field }} is not null
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    codes.person_key,
    codes.service_date,
    codes.year,
    matches.code_set,
    matches.code_system,
    codes.is_first_field
from codes
inner join matches on codes.code = matches.code and codes.code_type = matches.code_type
left join {{ ref('stg_jurisdictions') }} as jurisdictions on codes.jurisdiction = jurisdictions.jurisdiction
where codes.code_type = 'text' or matches.code_system = {{ epimart.diagnosis_system(
    'codes.code_system', 'matches.shape', epimart.code_system_by_year('codes.year', 'jurisdictions.icd10_start_year')
) }}
