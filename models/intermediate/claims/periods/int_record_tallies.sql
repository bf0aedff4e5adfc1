with records as (
    select
        'physician_claims' as input_table,
        person_key,
        year,
        problem,
        problem_jurisdiction,
        problem_location,
        claims as records,
        claims_with_provider_type as with_provider_type,
        0 as with_discharge_date,
        0 as with_procedure
    from {{ ref('int_claim_years') }}
    union all
    select
        'hospital_stays' as input_table,
        person_key,
        year,
        problem,
        jurisdiction as problem_jurisdiction,
        problem_location,
        1 as records,
        0 as with_provider_type,
        cast(discharge_date is not null as integer) as with_discharge_date,
        cast(procedures is not null as integer) as with_procedure
    from {{ ref('int_stay_rows') }}
    union all
    select
        'drug_claims' as input_table,
        person_key,
        year,
        problem,
        jurisdiction as problem_jurisdiction,
        problem_location,
        dispensings as records,
        0 as with_provider_type,
        0 as with_discharge_date,
        0 as with_procedure
    from {{ ref('int_noted_drugs') }}
)

select
    records.input_table,
    coalesce(people.jurisdiction, records.problem_jurisdiction) as jurisdiction,
    records.year,
    coalesce(records.problem, case when coverage.person_key is null then 'not insured' end) as problem,
    sum(records.records) as records,
    sum(records.with_provider_type) as with_provider_type,
    sum(records.with_discharge_date) as with_discharge_date,
    sum(records.with_procedure) as with_procedure,
    coalesce(min(records.problem_location), 'person_id ' || min(people.person_id)) as example_location
from records
left join {{ ref('int_people') }} as people on records.person_key = people.person_key
left join {{ ref('int_coverage') }} as coverage
    on records.person_key = coverage.person_key and records.year between coverage.first_year and coverage.last_year
group by all
