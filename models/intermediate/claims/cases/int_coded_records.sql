with records as (
    select
        person_key,
        service_date as record_date,
        service_date as episode_start,
        year,
        'physician' as source,
        code_set,
        code_system,
        is_first_field
    from {{ ref('int_claim_matches') }}
    union all
    select
        matches.person_key,
        matches.admission_date as record_date,
        stays.episode_start,
        matches.year,
        'hospital' as source,
        matches.code_set,
        matches.code_system,
        matches.is_first_field
    from {{ ref('int_stay_matches') }} as matches
    inner join {{ ref('int_stays') }} as stays
        on matches.person_key = stays.person_key and matches.admission_date = stays.admission_date
    where matches.code_set
        in (select codes.code_set from {{ ref('int_code_matches') }} as codes where codes.finds_cases)
)

select
    records.person_key,
    insured.sex = 'F' as is_female,
    {{ epimart.age_in('records.year', 'insured.age_zero_year') }} as age,
    records.record_date,
    records.episode_start,
    records.source,
    records.code_set,
    records.code_system,
    records.is_first_field
from records
inner join {{ ref('int_insured') }} as insured
    on records.person_key = insured.person_key and records.year between insured.first_year and insured.last_year
