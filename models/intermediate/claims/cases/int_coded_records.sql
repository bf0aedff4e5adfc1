{{ config(materialized=epimart.view_on_duckdb()) }}
{% set fields = epimart.numbered_columns(ref('int_noted_claims'), 'diagnosis') + ['diagnosis_text'] %}
{% set age = epimart.age_in('records.year', 'insured.age_zero_year') %}
{% set limits = epimart.code_limits() %}

with codes as (
    {% for field in fields %}
        select
            person_key,
            jurisdiction,
            service_date as record_date,
            year,
            kind,
            -- Rows of one day with the same codes are voided alike, so they may pass for one claim.
            case
                when claim_key is null then {{ epimart.hash_of(fields) }} else {{ epimart.hash_of(['claim_key']) }}
            end as record_key,
            code_system,
            '{{ "text" if loop.last else "diagnosis" }}' as code_type,
            {{ 'starts_diagnoses' if loop.first or loop.last else 'false' }} as is_first_field,
            {{ field }} as code,
            problem
        from {{ ref('int_noted_claims') }}
        where {{ field }} is not null
        union all
    {% endfor %}
    select
        person_key,
        jurisdiction,
        dispense_date as record_date,
        year,
        'drug' as kind,
        {{ epimart.hash_of(['code']) }} as record_key,
        code_system,
        'drug' as code_type,
        true as is_first_field,
        code,
        problem
    from {{ ref('int_noted_drugs') }}
    where code is not null
),

records as (
    select
        codes.person_key,
        codes.record_date,
        codes.record_date as episode_start,
        codes.year,
        codes.kind,
        codes.record_key,
        codes.code,
        matches.code_set,
        matches.listed_code,
        matches.is_context,
        codes.is_first_field,
        {% for limit in limits[:-1] %}
            matches.{{ limit }},
        {% endfor %}
        coalesce(codes.problem, case
            when codes.code_type = 'diagnosis' and matches.code_system <> {{ epimart.diagnosis_system(
                'codes.code_system', 'matches.shape',
                epimart.code_system_by_year('codes.year', 'jurisdictions.icd10_start_year')
            ) }} then 'the code is of another system'
        end) as problem
    from codes
    inner join {{ ref('int_code_matches') }} as matches on codes.code = matches.code and codes.code_type = matches.code_type
    left join {{ ref('stg_jurisdictions') }} as jurisdictions on codes.jurisdiction = jurisdictions.jurisdiction
    where matches.finds_cases
    union all
    -- int_stay_matches has applied the limits, since comorbidities need them too.
    select
        matches.person_key,
        matches.admission_date as record_date,
        stays.episode_start,
        matches.year,
        'stay' as kind,
        {{ epimart.hash_of(["'stay'"]) }} as record_key,
        matches.code,
        matches.listed_in as code_set,
        null as listed_code,
        matches.is_context,
        matches.is_first_field,
        {% for limit in limits[:-1] %}
            null as {{ limit }},
        {% endfor %}
        matches.problem
    from {{ ref('int_stay_matches') }} as matches
    left join {{ ref('int_stays') }} as stays
        on matches.person_key = stays.person_key and matches.admission_date = stays.admission_date
    where matches.finds_cases
)

select
    records.person_key,
    insured.sex = 'F' as is_female,
    {{ age }} as age,
    records.record_date,
    records.episode_start,
    records.kind,
    records.record_key,
    records.code,
    records.code_set,
    records.listed_code,
    records.is_context,
    records.is_first_field,
    coalesce(
        records.problem,
        case when insured.person_key is null then 'not insured in a year of the collection period' end,
        {{ epimart.limit_problem('records', 'insured.jurisdiction', 'records.year', age) }}
    ) as problem
from records
left join {{ ref('int_insured') }} as insured
    on records.person_key = insured.person_key and records.year between insured.first_year and insured.last_year
