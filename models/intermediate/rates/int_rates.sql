{{ config(materialized='view') }}

with rates as (
    select
        crude.*,
        measures.per,
        measures.counts_people,
        nullif(crude.denominator, 0) as people
    from {{ ref('int_crude_rates') }} as crude
    inner join {{ ref('int_measures') }} as measures on {{ epimart.declared_name('crude.measure') }} = measures.rate
),

warnings as (
    {{ epimart.rate_warnings() }}
),

shared_groups as (
    select distinct unnest([jurisdiction, 'all']) as jurisdiction, condition, year, age_from, age_to
    from {{ ref('claims_counts') }}
    where not is_run_in and {{ epimart.has_note_code(epimart.shared_census_code()) }}
)

select
    rates.jurisdiction,
    rates.breakdown,
    rates.subgroup,
    rates.condition,
    rates.year,
    rates.sex,
    rates.age_from,
    rates.age_to,
    rates.age_group,
    rates.measure,
    rates.case_status,
    rates.numerator,
    rates.denominator,
    rates.per,
    rates.per * rates.numerator / rates.people as estimate,
    rates.per * limits.lower_limit / rates.people as ci_lower,
    rates.per * {{ epimart.capped_upper_limit('limits.upper_limit / rates.people', 'rates.measure') }} as ci_upper,
    rates.jurisdiction_count,
    rates.is_pooled_age,
    nullif(concat_ws(
        '; ',
        warnings.warning,
        case
            when rates.people is null then 'nobody in the denominator'
            else {{ epimart.poisson_caveat('rates.counts_people') }}
        end,
        case
            when shared_groups.year is not null and rates.case_status <> 'case'
                and not {{ epimart.is_subgroup('rates.breakdown') }}
                then 'the population is a share of a wider census group'
        end
    ), '') as note,
    warnings.warning,
    rates.variance / nullif(rates.numerator, 0) as dispersion,
    rates.per * {{ epimart.clustered_limit('lower', 'rates.numerator', 'rates.variance', 'level.z') }} / rates.people
        as clustered_ci_lower,
    rates.per * {{ epimart.clustered_limit('upper', 'rates.numerator', 'rates.variance', 'level.z') }} / rates.people
        as clustered_ci_upper
from rates
cross join {{ ref('int_confidence') }} as level
inner join {{ ref('int_count_limits') }} as limits on rates.numerator = limits.numerator
left join warnings on {{ epimart.same_rate('rates', 'warnings', apart_from=['sex', 'age_from', 'age_to']) }}
left join shared_groups
    on {{ epimart.same_rate('rates', 'shared_groups', apart_from=['sex', 'measure', 'case_status']) }}
