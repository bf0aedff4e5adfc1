with diseases as (
    select
        definitions.condition,
        definitions.disease,
        max(coalesce(age_groups.age_to, 9999)) as oldest
    from {{ ref('stg_case_definitions') }} as definitions
    inner join {{ ref('int_age_groups') }} as age_groups on definitions.condition = age_groups.condition
    group by definitions.condition, definitions.disease
),

-- Someone past a condition's maximum age is in none of its rates, and so no longer has it here.
spells as (
    select
        cases.person_key,
        diseases.disease,
        cases.case_year as first_year,
        least(cases.last_year, people.age_zero_year + diseases.oldest) as last_year
    from {{ ref('int_cases') }} as cases
    inner join diseases on cases.condition = diseases.condition
    inner join {{ ref('int_people') }} as people on cases.person_key = people.person_key
    where (select count(distinct every_one.disease) from diseases as every_one) > 1
),

-- Two definitions of one disease count once, so each spell keeps the years that no earlier one has.
distinct_spells as (
    select
        person_key,
        last_year,
        greatest(first_year, 1 + max(last_year) over (
            partition by person_key, disease
            order by first_year, last_year rows between unbounded preceding and 1 preceding
        )) as first_year
    from spells
),

changes as (
    select
        distinct_spells.person_key,
        if(steps.step = 1, distinct_spells.first_year, distinct_spells.last_year + 1) as year,
        sum(steps.step) as step
    from distinct_spells
    cross join (values (1), (-1)) as steps (step)
    where distinct_spells.first_year <= distinct_spells.last_year
        and (steps.step = 1 or distinct_spells.last_year < 9999)
    group by all
),

runs as (
    select
        person_key,
        year as first_year,
        coalesce(lead(year) over (partition by person_key order by year) - 1, 9999) as last_year,
        sum(step) over (partition by person_key order by year) as diseases
    from changes
),

cohorts as (
    select
        insured.jurisdiction,
        insured.sex,
        insured.age_zero_year,
        greatest(insured.first_year, runs.first_year) as first_year,
        least(insured.last_year, runs.last_year) as last_year,
        count(*) as with_2_diseases,
        count(*) filter (where runs.diseases >= 3) as with_3_diseases
    from runs
    inner join {{ ref('int_insured') }} as insured on runs.person_key = insured.person_key
    where runs.diseases >= 2
    group by all
)

select
    cohorts.jurisdiction,
    years.year,
    cohorts.sex,
    least({{ epimart.age_in('years.year', 'cohorts.age_zero_year') }}, 85) as age,
    cast(sum(cohorts.with_2_diseases) as bigint) as with_2_diseases,
    cast(sum(cohorts.with_3_diseases) as bigint) as with_3_diseases
from cohorts
inner join {{ ref('int_collection_years') }} as years
    on cohorts.jurisdiction = years.jurisdiction and years.year between cohorts.first_year and cohorts.last_year
group by all
