{% set fields = epimart.numbered_columns(ref('stg_physician_claims'), 'diagnosis') %}
{% set has_ids = 'claim_id' in epimart.column_names(ref('stg_physician_claims')) %}

-- Most claims bear on no condition and are already counted, so they go before anything else is done with them.
-- Looking codes up by hash saves a quarter of the filter's time. A claim let in wrongly matches nothing later.
with matches as (
    select code_type, {{ epimart.hash_of(['code']) }} as code_hash from {{ ref('int_code_matches') }} where finds_cases
),

doubtful as (select doubtful_key from {{ ref('int_claim_tallies') }} where doubtful_key is not null),

-- A key's last 16 bits hold the year. Without them it finds the person, and no date has to be taken apart.
wanted as (
    select claims.*
    from {{ ref('stg_physician_claims') }} as claims
    where
        (case when claims._problem is null then {{ epimart.person_hash('claims') }} else 0 end | 65535)
        in (select doubtful.doubtful_key | 65535 from doubtful)
        {% for field in fields %}
            or {{ epimart.hash_of(['claims.' ~ field]) }}
            in (select matches.code_hash from matches where matches.code_type = 'diagnosis')
        {% endfor %}
        or {{ epimart.hash_of(['claims.diagnosis_text']) }}
        in (select matches.code_hash from matches where matches.code_type = 'text')
),

noted as (
    select
        wanted.*,
        {{ epimart.person_year_key('wanted') }} in (select doubtful.doubtful_key from doubtful) as is_uncounted
    from wanted
    cross join {{ ref('claims_settings') }} as settings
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
    -- What the rows of one claim share on its day. It is empty where a row is a whole claim.
    coalesce(
        {{ 'noted.claim_id' if has_ids else 'null' }}, case when noted.diagnosis_position is not null then '' end
    ) as claim_key,
    coalesce(noted.kind_of_claim, 'physician') as kind,
    noted.code_system,
    noted.provider_type,
    noted.is_uncounted,
    {{ epimart.record_problem('noted', 'service_date') }} as problem,
    case when noted.is_uncounted then {{ epimart.record_location('noted') }} end as location
from noted
cross join {{ ref('claims_settings') }} as settings
left join {{ ref('int_people') }} as people
    on noted.jurisdiction = people.jurisdiction and noted.person_id = people.person_id
