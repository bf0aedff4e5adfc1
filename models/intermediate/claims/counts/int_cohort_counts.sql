-- Everyone is counted once (condition NULL), and cases again for each of their conditions. Non-cases are
-- the difference, so that a further condition costs only as much as its cases.
with insured as (select * from {{ ref('int_insured') }}),

members as (
    select
        person_key,
        jurisdiction,
        sex,
        age_zero_year,
        cast(null as string) as condition,
        false as is_incident,
        first_year,
        last_year
    from insured
    union all
    select
        insured.person_key,
        insured.jurisdiction,
        insured.sex,
        insured.age_zero_year,
        cases.condition,
        cases.case_year >= insured.first_year as is_incident,
        greatest(insured.first_year, cases.case_year) as first_year,
        insured.last_year
    from insured
    inner join {{ ref('int_cases') }} as cases
        on insured.person_key = cases.person_key and insured.last_year >= cases.case_year
),

cohorts as (
    select jurisdiction, sex, age_zero_year, condition, is_incident, first_year, last_year, count(*) as people
    from members
    group by all
),

counts as (
    select
        members.jurisdiction,
        members.sex,
        members.age_zero_year,
        members.condition,
        events.year,
        events.measure,
        sum(events.value) as value
    from {{ ref('int_person_events') }} as events
    inner join members
        on events.person_key = members.person_key and events.year between members.first_year and members.last_year
    group by all
    union all
    select
        cohorts.jurisdiction,
        cohorts.sex,
        cohorts.age_zero_year,
        cohorts.condition,
        years.year,
        'population' as measure,
        cohorts.people as value
    from cohorts
    inner join {{ ref('int_collection_years') }} as years
        on cohorts.jurisdiction = years.jurisdiction and years.year between cohorts.first_year and cohorts.last_year
    union all
    select jurisdiction, sex, age_zero_year, condition, first_year as year, 'incident_cases' as measure, people as value
    from cohorts
    where is_incident
)

select
    jurisdiction,
    condition,
    year,
    sex,
    least({{ epimart.age_in('year', 'age_zero_year') }}, 85) as age,
    measure,
    cast(sum(value) as bigint) as value
from counts
group by all
