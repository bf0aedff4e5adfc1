{{ config(enabled=epimart.is_layout('omop')) }}

with people as (select * from {{ ref('omop_people') }}),

periods as (select * from {{ epimart.layout_table('omop', 'observation_period') }}),

deaths as (select * from {{ ref('omop_deaths') }})

select
    'main' as jurisdiction,
    coalesce(people.person_id, periods.person_id, deaths.person_id) as person_id,
    coalesce(people.sex, 'X') as sex,
    people.birth_date,
    people.birth_precision as _birth_date_precision,
    deaths.death_date,
    deaths.death_precision as _death_date_precision,
    periods.observation_period_start_date as coverage_start,
    periods.observation_period_end_date as coverage_end,
    coalesce(
        people._problem,
        periods._problem,
        deaths._problem,
        case
            when people._file is null then 'not in the person table'
            when periods._file is null then 'no observation period'
        end
    ) as _problem,
    coalesce(periods._file, people._file, deaths._file) as _file
from people
full join periods on people.person_id = periods.person_id
-- A death without a date is a row of its own, which is set aside. The person's years still count.
full join deaths on coalesce(people.person_id, periods.person_id) = deaths.person_id and deaths._problem is null
