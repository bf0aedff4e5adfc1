{% set fields = epimart.numbered_columns(ref('stg_physician_claims'), 'diagnosis') %}

-- Most claims bear on no condition and are already counted, so they go before anything else is done with them.
with matches as (select * from {{ ref('int_code_matches') }} where finds_cases),

flagged as (
    select
        claims.*,
        {{ epimart.person_year_key('claims') }} in (
            select tallies.doubtful_key from {{ ref('int_claim_tallies') }} as tallies
            where tallies.doubtful_key is not null
        ) as is_uncounted
    from {{ ref('stg_physician_claims') }} as claims
    cross join {{ ref('claims_settings') }} as settings
),

noted as (
    select *
    from flagged
    where
        is_uncounted
        {% for field in fields %}
            or {{ field }} in (select matches.code from matches where matches.code_type = 'diagnosis')
        {% endfor %}
        or diagnosis_text in (select matches.code from matches where matches.code_type = 'text')
)
{% set day = epimart.day_between('noted', 'service_date', 'people.birth_date', 'people.death_date') %}

select
    people.person_key,
    noted.jurisdiction,
    {{ day }} as service_date,
    {{ epimart.reporting_year(day) }} as year,
    {% for field in fields %}
        noted.{{ field }},
    {% endfor %}
    case when coalesce(trim(noted.diagnosis_1), '') = '' then noted.diagnosis_text end as diagnosis_text,
    coalesce(noted.diagnosis_position, 1) = 1 as starts_diagnoses,
    noted.code_system,
    noted.provider_type,
    noted.is_uncounted,
    {{ epimart.record_problem('noted', 'service_date') }} as problem,
    case when noted.is_uncounted then {{ epimart.record_location('noted') }} end as location
from noted
cross join {{ ref('claims_settings') }} as settings
left join {{ ref('int_people') }} as people
    on noted.jurisdiction = people.jurisdiction and noted.person_id = people.person_id
