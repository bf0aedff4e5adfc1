{% set stratum = ['jurisdiction', 'breakdown', 'subgroup', 'sex', 'age_zero_year'] %}

-- Everyone is counted once (breakdown NULL), and again in each breakdown.
with insured as (
    select
        person_key,
        jurisdiction,
        cast(null as string) as breakdown,
        cast(null as string) as subgroup,
        sex,
        age_zero_year,
        at_risk_from,
        first_year,
        last_year
    from {{ ref('int_insured') }}
    union all
    select person_key, {{ stratum | join(', ') }}, at_risk_from, first_year, last_year
    from {{ ref('int_subgroup_years') }}
),

-- Likewise everyone (condition NULL), and cases again for each of their conditions. Non-cases are the difference, so
-- that a further condition costs only as much as its cases.
members as (
    select
        person_key,
        {{ stratum | join(', ') }},
        cast(null as string) as condition,
        false as is_incident,
        first_year,
        last_year
    from insured
    union all
    select
        insured.person_key,
        insured.{{ stratum | join(', insured.') }},
        cases.condition,
        cases.case_year >= insured.first_year and coalesce(cases.case_date >= insured.at_risk_from, true)
            as is_incident,
        greatest(insured.first_year, cases.case_year) as first_year,
        least(insured.last_year, cases.last_year) as last_year
    from insured
    inner join {{ ref('int_cases') }} as cases
        on insured.person_key = cases.person_key
            and insured.last_year >= cases.case_year and insured.first_year <= cases.last_year
),

cohorts as (
    select {{ stratum | join(', ') }}, condition, is_incident, first_year, last_year, count(*) as people
    from members
    group by all
),

-- Nearly every person and year has visits, so both kinds share one join.
visits as (
    select
        members.{{ stratum | join(', members.') }},
        members.condition,
        {% for measure in ['gp_visits', 'specialist_visits'] %}
            sum(years.{{ measure }}) as {{ measure }},
            sum(years.{{ measure }} * years.{{ measure }}) as squared_{{ measure }},
        {% endfor %}
        years.year
    from {{ ref('int_claim_years') }} as years
    inner join members
        on years.person_key = members.person_key and years.year between members.first_year and members.last_year
    where years.problem is null
    group by all
),

counts as (
    select
        members.{{ stratum | join(', members.') }},
        members.condition,
        events.year,
        events.measure,
        sum(events.value) as value,
        sum(cast(events.value as bigint) * events.value) as sum_of_squares
    from {{ ref('int_person_events') }} as events
    inner join members
        on events.person_key = members.person_key and events.year between members.first_year and members.last_year
    group by all
    {% for measure in ['gp_visits', 'specialist_visits'] %}
        union all
        select
            {{ stratum | join(', ') }},
            condition,
            year,
            '{{ measure }}' as measure,
            {{ measure }} as value,
            squared_{{ measure }} as sum_of_squares
        from visits
    {% endfor %}
    union all
    select
        cohorts.{{ stratum | join(', cohorts.') }},
        cohorts.condition,
        years.year,
        'population' as measure,
        cohorts.people as value,
        cohorts.people as sum_of_squares
    from cohorts
    inner join {{ ref('int_collection_years') }} as years
        on cohorts.jurisdiction = years.jurisdiction and years.year between cohorts.first_year and cohorts.last_year
    union all
    select
        {{ stratum | join(', ') }},
        condition,
        first_year as year,
        'incident_cases' as measure,
        people as value,
        people as sum_of_squares
    from cohorts
    where is_incident
)

select
    jurisdiction,
    breakdown,
    subgroup,
    condition,
    year,
    sex,
    least({{ epimart.age_in('year', 'age_zero_year') }}, 85) as age,
    measure,
    cast(sum(value) as bigint) as value,
    cast(sum(sum_of_squares) as bigint) as sum_of_squares
from counts
group by all
