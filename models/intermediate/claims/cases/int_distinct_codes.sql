{{ config(materialized='view') }}

with stay_codes as (
    select 'diagnosis' as code_type, {{ epimart.each('diagnoses') }} as code from {{ ref('int_stays') }}
    union all
    select 'procedure' as code_type, {{ epimart.each('procedures') }} as code from {{ ref('int_stays') }}
)

select kind as code_type, code from {{ ref('int_claim_values') }} where kind <> 'day'
union distinct
select code_type, code from stay_codes
