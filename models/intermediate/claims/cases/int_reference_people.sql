with reference as (
    select
        {{ epimart.row_key() }} as row_key,
        reference.*,
        {{ epimart.reporting_year('reference.as_of_date') }} as as_of_year
    from {{ ref('stg_reference_standard') }} as reference
    cross join {{ ref('claims_settings') }} as settings
),

-- Each person is counted in the last year, up to the as-of date, in which they were insured.
linked as (
    select
        reference.row_key,
        people.person_key,
        people.jurisdiction,
        people.sex,
        people.age_zero_year,
        reference.condition,
        reference.has_condition,
        coalesce(reference.as_of_date, date '9999-12-31') as as_of_date,
        definitions.minimum_age,
        definitions.maximum_age,
        {{ epimart.record_location('reference') }} as location,
        max(least(insured.last_year, reference.as_of_year)) filter (where insured.person_key is not null) as year,
        case
            when reference._problem is not null then reference._problem
            when definitions.condition is null then 'unknown condition'
            when not definitions.is_selected then 'condition not run'
            when people.person_key is null then 'unknown person'
            when people.problem is not null then people.problem
            when reference.as_of_year not between periods.first_year and periods.last_year then 'outside the period'
        end as problem
    from reference
    left join {{ ref('stg_case_definitions') }} as definitions on reference.condition = definitions.condition
    left join {{ ref('int_people') }} as people
        on reference.jurisdiction = people.jurisdiction and reference.person_id = people.person_id
    left join {{ ref('int_collection_periods') }} as periods on people.jurisdiction = periods.jurisdiction
    left join {{ ref('int_insured') }} as insured
        on people.person_key = insured.person_key and insured.first_year <= coalesce(reference.as_of_year, 9999)
    group by all
),

ranked as (
    select
        *,
        {{ epimart.age_in('year', 'age_zero_year') }} as age,
        row_number() over (partition by person_key, condition, problem order by as_of_date desc) as recency,
        bool_or(has_condition) over same_day <> bool_and(has_condition) over same_day as is_conflicting
    from linked
    window same_day as (partition by person_key, condition, problem, as_of_date)
)

select
    ranked.jurisdiction,
    ranked.condition,
    ranked.year,
    ranked.sex,
    ranked.age,
    ranked.has_condition,
    cases.person_key is not null as is_case,
    ranked.location,
    case
        when ranked.problem is not null then ranked.problem
        when ranked.year is null then 'not insured'
        when ranked.is_conflicting then 'conflicting answers'
        when ranked.recency > 1 then 'person has a later or equal row'
        when ranked.age < ranked.minimum_age then 'below the minimum age'
        when ranked.age > ranked.maximum_age then 'above the maximum age'
    end as problem
from ranked
left join {{ ref('int_cases') }} as cases
    on ranked.person_key = cases.person_key and ranked.condition = cases.condition
        and ranked.as_of_date >= cases.case_date and ranked.year <= cases.last_year
