with rates as (
    select {{ epimart.key_columns(by_subgroup=true) }}, is_pooled_age, is_listed, numerator, denominator
    from {{ ref('claims_releasable_rates') }}
),

settings as (
    select * from {{ ref('disclosure_settings') }}
),

pooled_conditions as (
    select distinct rates.condition
    from rates
    cross join settings
    where settings.pool_children and rates.is_pooled_age and rates.age_to < 20
),

-- Where children are pooled, their one row takes the place of the five-year rows.
candidates as (
    select
        rates.* exclude (is_pooled_age),
        rates.is_pooled_age and not (pooled.condition is not null and coalesce(rates.age_to < 20, false))
            as is_pooled_age,
        measures.counts_people
    from rates
    inner join {{ ref('int_measures') }} as measures on {{ epimart.declared_name('rates.measure') }} = measures.rate
    left join pooled_conditions as pooled on rates.condition = pooled.condition
    where pooled.condition is null or rates.is_pooled_age or coalesce(rates.age_to >= 20, true)
),

old_cases as (
    select
        {{ epimart.key_columns(apart_from=['measure', 'case_status'], by_subgroup=true) }},
        sum(if(measure = 'prevalence', numerator, -numerator)) as people
    from rates
    where measure in ('prevalence', 'incidence')
    group by all
)

select
    row_number() over (
        order by
            candidates.year, candidates.breakdown <> 'all', candidates.breakdown, candidates.subgroup,
            candidates.condition, candidates.measure, candidates.case_status,
            candidates.jurisdiction, candidates.sex, candidates.age_from, candidates.age_to
    ) as row_id,
    {{ epimart.key_columns('candidates', by_subgroup=true) }},
    candidates.is_pooled_age,
    candidates.is_listed,
    candidates.counts_people,
    candidates.numerator,
    candidates.denominator,
    candidates.is_listed and {{ epimart.is_small('candidates.numerator') }} as has_small_numerator,
    candidates.is_listed and {{ epimart.is_small('candidates.denominator') }} as has_small_denominator,
    candidates.is_listed and candidates.counts_people
    and {{ epimart.is_small('candidates.denominator - candidates.numerator') }} as has_small_complement,
    candidates.is_listed and candidates.measure = 'incidence' and {{ epimart.is_small('old_cases.people') }}
        as has_few_old_cases,
    -- The visits or days of a few people say as much about them as their number does.
    settings.protect_small_groups and has_small_denominator and candidates.numerator > 0 as is_of_small_group
from candidates
cross join settings
left join old_cases
    on {{ epimart.same_rate('candidates', 'old_cases', apart_from=['measure', 'case_status'], by_subgroup=true) }}
