with records as (
    select
        person_key,
        service_date as record_date,
        year,
        false as is_stay,
        code_set,
        is_first_field
    from {{ ref('int_claim_matches') }}
    union all
    select
        person_key,
        admission_date as record_date,
        year,
        true as is_stay,
        code_set,
        is_first_field
    from {{ ref('int_stay_matches') }}
    where code_set in (select matches.code_set from {{ ref('int_code_matches') }} as matches where matches.finds_cases)
)

select
    records.person_key,
    insured.sex = 'F' as is_female,
    {{ epimart.age_in('records.year', 'insured.age_zero_year') }} as age,
    records.record_date,
    records.is_stay,
    records.code_set,
    records.is_first_field
from records
inner join {{ ref('int_insured') }} as insured
    on records.person_key = insured.person_key and records.year between insured.first_year and insured.last_year
