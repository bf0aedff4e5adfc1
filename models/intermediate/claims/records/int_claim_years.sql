{{ config(materialized='view') }}

select
    person_key,
    year,
    cast(null as string) as problem,
    cast(null as string) as problem_jurisdiction,
    cast(null as string) as problem_location,
    claims,
    claims_with_provider_type,
    gp_visits,
    specialist_visits
from {{ ref('int_claim_tallies') }}
where doubtful_key is null
union all
select
    person_key,
    year,
    problem,
    jurisdiction as problem_jurisdiction,
    min(location) filter (where problem is not null) as problem_location,
    cast(count(*) as integer) as claims,
    cast(count(provider_type) as integer) as claims_with_provider_type,
    cast(count(distinct service_date) filter (where provider_type = 'gp') as integer) as gp_visits,
    cast(count(distinct service_date) filter (where provider_type = 'specialist') as integer) as specialist_visits
from {{ ref('int_noted_claims') }}
where is_uncounted
group by person_key, year, problem, jurisdiction
