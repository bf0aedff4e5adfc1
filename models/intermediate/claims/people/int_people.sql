-- depends_on: {{ ref('int_configuration_checks') }}
-- depends_on: {{ ref('int_choice_checks') }}
with people as (
    select
        jurisdiction,
        person_id,
        min(birth_date) as birth_date,
        max(birth_date) as latest_birth_date,
        max(death_date) as death_date,
        min(death_date) <> max(death_date) as has_several_death_dates,
        -- The latest span's sex, with F before M before X on a tie, as one integer to maximize.
        max({{ epimart.day_number('coverage_start') }} * 4 + 4000000 + instr('XMF', sex)) % 4 as sex_number,
        bool_or(sex = 'F') and bool_or(sex <> 'F') or bool_or(sex = 'M') and bool_or(sex = 'X') as has_several_sexes
    from {{ ref('stg_registry') }}
    where _problem is null and jurisdiction is not null
    group by jurisdiction, person_id
)

select
    {{ epimart.row_key() }} as person_key,
    people.jurisdiction,
    people.person_id,
    {{ epimart.person_hash('people') }} as person_hash,
    coalesce(substr('XMF', people.sex_number, 1), 'X') as sex,
    people.birth_date,
    people.death_date,
    {{ epimart.age_zero_year('people.birth_date') }} as age_zero_year,
    {{ epimart.reporting_year('people.death_date') }} as death_year,
    case
        when people.birth_date <> people.latest_birth_date then 'conflicting birth dates'
        when people.death_date < people.birth_date then 'death before birth'
    end as problem,
    case
        when people.has_several_death_dates then 'several death dates: took the latest'
        when people.has_several_sexes then 'several sexes: took the latest'
    end as remark
from people
cross join {{ ref('claims_settings') }} as settings
