{{ config(materialized='view') }}
{% set fields = epimart.numbered_columns(ref('stg_physician_claims'), 'diagnosis') %}

-- Grouping sets give each field's codes from a single pass.
with claim_codes as (
    select
        case when diagnosis_text is null then 'diagnosis' else 'text' end as code_type,
        coalesce({{ fields | join(', ') }}, diagnosis_text) as code
    from {{ ref('stg_physician_claims') }}
    group by grouping sets ({% for field in fields %}({{ field }}), {% endfor %}(diagnosis_text))  -- noqa: PRS
),

stay_codes as (
    select 'diagnosis' as code_type, {{ epimart.each('diagnoses') }} as code from {{ ref('int_stays') }}
    union all
    select 'procedure' as code_type, {{ epimart.each('procedures') }} as code from {{ ref('int_stays') }}
)

select code_type, code from claim_codes
union distinct
select code_type, code from stay_codes
