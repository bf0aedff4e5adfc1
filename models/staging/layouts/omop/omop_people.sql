{{ config(enabled=epimart.is_layout('omop'), materialized='table') }}

-- One row per person, with the day of birth and how well it is known.
with parts as (
    select
        person_id,
        case {{ epimart.omop_concept('gender_concept_id') }} when 8532 then 'F' when 8507 then 'M' else 'X' end as sex,
        coalesce(year_of_birth, year(birth_datetime)) as birth_year,
        case when month_of_birth between 1 and 12 then month_of_birth end as birth_month,
        try(make_date(birth_year, birth_month, day_of_birth)) as given_day,
        -- Conversions fill birth_datetime with these days where they know no better.
        case
            when birth_month is null and strftime(birth_datetime, '%m-%d') not in ('01-01', '06-15', '07-01')
                or birth_month = month(birth_datetime) and day(birth_datetime) not in (1, 15)
                then case when year(birth_datetime) = birth_year then birth_datetime end
        end as timed_day,
        given_day is null and (month_of_birth is distinct from birth_month or day_of_birth is not null) as has_bad_part,
        death_datetime,
        _problem,
        _file
    from {{ epimart.layout_table('omop', 'person') }}
),

-- Others fill in the month and day themselves, alike for everyone.
convention as (
    select
        case
            when count(distinct given_day) < 3 then null
            when count(distinct strftime(given_day, '%m-%d')) = 1
                and min(strftime(given_day, '%m-%d')) in ('01-01', '06-15', '06-30', '07-01', '12-31') then 'year'
            when count(distinct day(given_day)) = 1 and min(day(given_day)) in (1, 15) then 'month'
        end as unit
    from parts
),

births as (
    select
        *,
        coalesce(
            given_day, timed_day, try(make_date(birth_year, birth_month, 15)), try(make_date(birth_year, 7, 1))
        ) as born_on,
        {{ epimart.omop_problem('born_on', 'year_of_birth') }} as problem,
        case
            when given_day is not null then (select convention.unit from convention)
            when timed_day is null then if(birth_month is null, 'year', 'month')
        end as birth_precision
    from parts
)

select
    person_id,
    min(sex) as sex,
    min(born_on) as birth_date,
    max(birth_precision) as birth_precision,
    max(death_datetime) as death_date,
    bool_or(has_bad_part) as has_bad_part,
    count(*) as row_count,
    case
        when min(born_on) <> max(born_on) then 'conflicting birth dates'
        when count(problem) = count(*) then min(problem)
    end as _problem,
    min(_file) as _file
from births
-- Rows without an id are nobody's repeats.
group by person_id, case when person_id is null then uuid() end
