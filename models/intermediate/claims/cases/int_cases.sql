{{ config(materialized='view') }}

select person_key, condition, case_date, case_year, last_year, case_source
from {{ ref('int_spells') }}
where problem is null
