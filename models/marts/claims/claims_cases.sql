{{ epimart.after_claims_checks() }}

-- A person whose status lapses may have several spells.
with cases as (
    select *, row_number() over (partition by person_key, condition order by case_date) as spell
    from {{ ref('int_cases') }}
)

select
    people.jurisdiction,
    cases.condition,
    people.person_id,
    cases.case_date,
    cases.case_source,
    cases.case_year,
    cases.case_year < periods.first_reported_year as is_run_in
from cases
inner join {{ ref('int_people') }} as people on cases.person_key = people.person_key
inner join {{ ref('int_collection_periods') }} as periods on people.jurisdiction = periods.jurisdiction
where cases.spell = 1
