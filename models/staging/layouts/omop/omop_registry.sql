{{ config(enabled=var('input_layout', 'epimart') == 'omop') }}

with people as (
    select
        *,
        try(make_date(
            year_of_birth,
            coalesce(month_of_birth, 7),
            case when month_of_birth is null then 1 else coalesce(day_of_birth, 15) end
        )) as birth_date
    from {{ epimart.layout_table('omop', 'person') }}
),

periods as (
    select * from {{ epimart.layout_table('omop', 'observation_period') }}
),

deaths as (
    select * from {{ epimart.layout_table('omop', 'death') }}
)

select
    'main' as jurisdiction,
    coalesce(people.person_id, periods.person_id, deaths.person_id) as person_id,
    case people.gender_concept_id when '8532' then 'F' when '8507' then 'M' else 'X' end as sex,
    people.birth_date,
    deaths.death_date,
    periods.observation_period_start_date as coverage_start,
    periods.observation_period_end_date as coverage_end,
    coalesce(
        people._problem,
        periods._problem,
        deaths._problem,
        case
            when people._file is null then 'not in the person table'
            when people.birth_date is null then 'unreadable birth_date'
            when periods._file is null then 'no observation period'
        end
    ) as _problem,
    coalesce(periods._file, people._file, deaths._file) as _file
from people
full join periods on people.person_id = periods.person_id
full join deaths on coalesce(people.person_id, periods.person_id) = deaths.person_id
