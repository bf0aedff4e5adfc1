with settings as (select * from {{ ref('claims_settings') }}),

runs as (
    select
        people.person_key,
        people.jurisdiction,
        people.sex,
        people.age_zero_year,
        people.death_day,
        coverage.at_risk_from,
        greatest(coverage.first_day, {{ epimart.first_day_of('periods.first_year') }}) as first_day,
        least(coverage.last_day, {{ epimart.first_day_of('periods.last_year + 1') }} - 1) as last_day
    from {{ ref('int_coverage') }} as coverage
    inner join {{ ref('int_people') }} as people on coverage.person_key = people.person_key
    inner join {{ ref('int_collection_periods') }} as periods on people.jurisdiction = periods.jurisdiction
    cross join settings
),

-- As in int_cohort_counts, everyone's days are counted once (condition NULL), and a case's again from the case date.
members as (
    select runs.*, cast(null as string) as condition, cast(null as date) as case_date, runs.last_day as case_until
    from runs
    union all
    select
        runs.*,
        cases.condition,
        cases.case_date,
        least(runs.last_day, {{ epimart.first_day_of('least(cases.last_year + 1, 9999)') }} - 1) as case_until
    from runs
    inner join {{ ref('int_cases') }} as cases on runs.person_key = cases.person_key
    cross join settings
),

stretches as (
    select
        members.jurisdiction,
        members.sex,
        members.age_zero_year,
        members.condition,
        measures.measure,
        greatest(
            members.first_day, members.case_date, if(measures.measure = 'deaths', null, members.at_risk_from)
        ) as first_day,
        members.case_until as last_day,
        if(measures.measure = 'deaths', members.death_day, members.case_date) as event_day
    from members
    cross join (values ('deaths'), ('incident_cases')) as measures (measure)
),

-- Stretches that start and end in the same years are summed before they are cut into years.
cohorts as (
    select
        stretches.jurisdiction,
        stretches.sex,
        stretches.age_zero_year,
        stretches.condition,
        stretches.measure,
        {{ epimart.reporting_year('stretches.first_day') }} as first_year,
        {{ epimart.reporting_year('stretches.last_day') }} as last_year,
        case
            when stretches.event_day between stretches.first_day and stretches.last_day
                then {{ epimart.reporting_year('stretches.event_day') }}
        end as event_year,
        count(*) as people,
        sum({{ epimart.day_number('stretches.first_day') }}) as first_days,
        sum({{ epimart.day_number('stretches.last_day') }} + 1) as days_after
    from stretches
    cross join settings
    where stretches.first_day <= stretches.last_day
    group by all
),

years as (
    select
        years.jurisdiction,
        years.year,
        {{ epimart.day_number(epimart.first_day_of('years.year')) }} as first_day,
        {{ epimart.day_number(epimart.first_day_of('years.year + 1')) }} as day_after
    from {{ ref('int_collection_years') }} as years
    cross join settings
)

select
    cohorts.jurisdiction,
    cohorts.condition,
    years.year,
    cohorts.sex,
    least({{ epimart.age_in('years.year', 'cohorts.age_zero_year') }}, 85) as age,
    cohorts.measure,
    cast(sum(case when years.year = cohorts.event_year then cohorts.people else 0 end) as bigint) as covered_events,
    cast(sum(
        if(years.year = cohorts.last_year, cohorts.days_after, cohorts.people * years.day_after)
        - if(years.year = cohorts.first_year, cohorts.first_days, cohorts.people * years.first_day)
    ) as bigint) as covered_days
from cohorts
inner join years
    on cohorts.jurisdiction = years.jurisdiction and years.year between cohorts.first_year and cohorts.last_year
group by all
