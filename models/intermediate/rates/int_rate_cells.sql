with counts as (
    select * from {{ ref('claims_counts') }}
    where not is_run_in and age_from >= minimum_age
),

people as (
    select
        jurisdiction,
        condition,
        year,
        sex,
        age_from,
        sum(value) filter (where case_status = 'case') as cases,
        sum(value) filter (where case_status = 'non_case') as non_cases
    from counts
    where measure = 'population'
    group by all
),

cells as (
    select
        counts.jurisdiction,
        counts.condition,
        counts.year,
        counts.sex,
        counts.age_from,
        {{ epimart.rate_of_count() }},
        counts.value as numerator,
        case
            when counts.measure = 'population' then people.cases + people.non_cases
            when counts.measure = 'incident_cases' then people.non_cases + counts.value
            when counts.case_status = 'case' then people.cases
            else people.non_cases
        end as denominator
    from counts
    inner join people
        on counts.jurisdiction = people.jurisdiction and counts.condition = people.condition
            and counts.year = people.year and counts.sex = people.sex and counts.age_from = people.age_from
    where counts.measure not in ('reference_positive', 'reference_negative')
        and not (counts.measure = 'population' and counts.case_status = 'non_case')
),

with_all_sexes as (
    select
        jurisdiction,
        condition,
        year,
        coalesce(sex, 'all') as sex,
        age_from,
        measure,
        case_status,
        sum(numerator) as numerator,
        sum(denominator) as denominator
    from cells
    group by jurisdiction, condition, year, age_from, measure, case_status, rollup(sex)
)

select
    coalesce(jurisdiction, 'all') as jurisdiction,
    condition,
    year,
    sex,
    age_from,
    measure,
    case_status,
    cast(sum(numerator) as bigint) as numerator,
    cast(sum(denominator) as bigint) as denominator,
    cast(count(*) as integer) as jurisdiction_count
from with_all_sexes
group by condition, year, sex, age_from, measure, case_status, rollup(jurisdiction)
