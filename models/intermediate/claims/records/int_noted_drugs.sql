{% set day = epimart.day_between('dispensings', 'dispense_date', 'people.birth_date', 'people.death_date') %}

with wanted as (
    select distinct drugs.drug_code, drugs.drug_system, drugs.code_system, drugs.plain_code
    from {{ ref('int_drug_values') }} as drugs
    inner join {{ ref('int_code_matches') }} as matches
        on drugs.plain_code = matches.code and drugs.code_system = matches.code_system
    where matches.finds_cases
),

linked as (
    select
        people.person_key,
        dispensings.jurisdiction,
        {{ epimart.reporting_year(day) }} as year,
        case when wanted.plain_code is not null then {{ day }} end as dispense_date,
        wanted.plain_code as code,
        wanted.code_system,
        {{ epimart.record_problem('dispensings', 'dispense_date') }} as problem,
        {{ epimart.record_location('dispensings') }} as location
    from {{ ref('stg_drug_claims') }} as dispensings
    cross join {{ ref('claims_settings') }} as settings
    left join {{ ref('int_people') }} as people
        on dispensings.jurisdiction = people.jurisdiction and dispensings.person_id = people.person_id
    left join wanted
        on dispensings.drug_code = wanted.drug_code and dispensings.drug_system is not distinct from wanted.drug_system
)

select
    person_key,
    jurisdiction,
    year,
    dispense_date,
    code,
    code_system,
    problem,
    min(case when problem is not null then location end) as problem_location,
    cast(count(*) as integer) as dispensings
from linked
group by person_key, jurisdiction, year, dispense_date, code, code_system, problem
