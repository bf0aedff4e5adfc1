{{ config(materialized='view') }}
{% set fields = epimart.numbered_columns(ref('stg_physician_claims'), 'diagnosis') %}

with matches as (select * from {{ ref('int_code_matches') }} where finds_cases and code_type <> 'procedure'),

-- Most claims bear on no condition, and go before anything else is done with them.
candidates as (
    select
        claims.jurisdiction,
        claims.person_id,
        claims.service_date,
        claims.code_system,
        claims._problem,
        coalesce(nullif(trim(claims.diagnosis_1), ''), claims.diagnosis_text) as first_code,
        nullif(trim(claims.diagnosis_1), '') is null as has_no_first_code,
        {{ epimart.array_of(fields + ["case when coalesce(trim(diagnosis_1), '') = '' then diagnosis_text end"]) }}
            as codes
    from {{ ref('stg_physician_claims') }} as claims
    where
        {% for field in fields %}
            claims.{{ field }} in (select matches.code from matches where matches.code_type = 'diagnosis') or
        {% endfor %}
        claims.diagnosis_text in (select matches.code from matches where matches.code_type = 'text')
),

claim_codes as (
    select
        people.person_key,
        claims.jurisdiction,
        claims.service_date,
        {{ epimart.reporting_year('claims.service_date') }} as year,
        claims.code_system,
        claims.first_code,
        claims.has_no_first_code,
        {{ epimart.each('claims.codes') }} as code
    from candidates as claims
    cross join {{ ref('claims_settings') }} as settings
    inner join {{ ref('int_people') }} as people
        on claims.jurisdiction = people.jurisdiction and claims.person_id = people.person_id
    where {{ epimart.record_problem('claims', 'service_date') }} is null
)

select
    claim_codes.person_key,
    claim_codes.service_date,
    claim_codes.year,
    matches.code_set,
    trim(claim_codes.code) = trim(claim_codes.first_code) as is_first_field
from claim_codes
inner join matches on claim_codes.code = matches.code
left join {{ ref('stg_jurisdictions') }} as jurisdictions on claim_codes.jurisdiction = jurisdictions.jurisdiction
where
    case matches.code_type
        when 'text' then claim_codes.has_no_first_code and claim_codes.code = claim_codes.first_code
        else matches.code_system = coalesce(
            claim_codes.code_system,
            matches.code_system_by_shape,
            {{ epimart.code_system_by_year('claim_codes.year', 'jurisdictions.icd10_start_year') }}
        )
    end
