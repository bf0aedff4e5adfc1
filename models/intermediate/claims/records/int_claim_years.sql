with claims as (
    select
        people.person_key,
        {{ epimart.reporting_year('claims.service_date') }} as year,
        {{ epimart.day_number('claims.service_date') }} as day,
        claims.provider_type,
        claims.jurisdiction,
        {{ epimart.record_location('claims') }} as location,
        {{ epimart.record_problem('claims', 'service_date') }} as problem
    from {{ ref('stg_physician_claims') }} as claims
    cross join {{ ref('claims_settings') }} as settings
    left join {{ ref('int_people') }} as people
        on claims.jurisdiction = people.jurisdiction and claims.person_id = people.person_id
)

select
    person_key,
    year,
    problem,
    case when problem is not null then jurisdiction end as problem_jurisdiction,
    case when problem is not null then location end as problem_location,
    cast(count(*) as integer) as claims,
    cast(count(provider_type) as integer) as claims_with_provider_type,
    cast({{ epimart.distinct_days('day', "provider_type = 'gp'") }} as integer) as gp_visits,
    cast({{ epimart.distinct_days('day', "provider_type = 'specialist'") }} as integer) as specialist_visits
from claims
group by all
