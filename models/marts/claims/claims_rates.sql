with rates as (
    select
        *,
        {{ epimart.rate_per('measure') }} as per,
        nullif(denominator, 0) as people
    from {{ ref('int_crude_rates') }}
)

select
    rates.jurisdiction,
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
    case
        when rates.people is null then 'nobody in the denominator'
        else {{ epimart.poisson_caveat('rates.measure') }}
    end as note
from rates
inner join {{ ref('int_count_limits') }} as limits on rates.numerator = limits.numerator
order by
    rates.jurisdiction, rates.condition, rates.measure, rates.case_status, rates.year, rates.sex,
    rates.is_pooled_age, rates.age_from, rates.age_to
