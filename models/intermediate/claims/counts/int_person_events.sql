{{ config(materialized='view') }}

with stay_matches as (select * from {{ ref('int_stay_matches') }}),

episodes as (
    select
        person_key,
        min(year) as year,
        greatest({{ epimart.day_number('max(last_day)') }} - {{ epimart.day_number('episode_start') }}, 1) as days
    from {{ ref('int_stays') }}
    group by person_key, episode_start
),

comorbid_years as (
    select distinct
        stay_matches.person_key,
        stay_matches.year,
        comorbidities.measure
    from stay_matches
    inner join {{ ref('stg_comorbidities') }} as comorbidities on stay_matches.code_set = comorbidities.code_set
    left join stay_matches as exclusions
        on stay_matches.person_key = exclusions.person_key and stay_matches.admission_date = exclusions.admission_date
            and comorbidities.excluding_code_set = exclusions.code_set
    where exclusions.person_key is null
)

select person_key, year, 'hospital_days' as measure, cast(sum(days) as integer) as value
from episodes
group by person_key, year
union all
select person_key, year, measure, 1 as value from comorbid_years
union all
select person_key, death_year as year, 'deaths' as measure, 1 as value
from {{ ref('int_people') }}
where death_year is not null
