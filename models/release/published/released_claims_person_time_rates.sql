-- Events on covered days differ from a rate's numerator by a few people, so neither they nor the days are given. The
-- released rate is scaled, by a factor without the digits that its own error makes noise.
with scaled as (
    select
        released.*,
        rates.estimate / nullif(crude.estimate, 0) as exact_factor,
        {{ epimart.precise_step('1 / sqrt(greatest(released.numerator, 1))') }} as step,
        case
            when released.is_suppressed or {{ epimart.is_small('rates.events') }} then null
            when crude.numerator = 0 and rates.events = 0 then crude.denominator / nullif(rates.person_years, 0)
            when rates.events > 0 then exact_factor
        end as unrounded,
        nullif({{ epimart.to_step('unrounded', 'step') }}, 0) as factor
    from {{ ref('claims_person_time_rates') }} as rates
    inner join {{ ref('claims_rates') }} as crude on {{ epimart.same_rate('rates', 'crude') }}
    inner join {{ ref('released_claims_rates') }} as released on {{ epimart.same_rate('rates', 'released') }}
    cross join {{ ref('disclosure_settings') }} as settings
    -- A total that lacks a jurisdiction would give that one's away.
    where rates.is_pooled_age and rates.jurisdiction_count = crude.jurisdiction_count
)

select
    {{ epimart.key_columns(apart_from=['measure', 'case_status']) }},
    age_group,
    measure,
    case_status,
    per,
    factor * estimate as estimate,
    factor * ci_lower as ci_lower,
    factor * ci_upper as ci_upper,
    jurisdiction_count,
    factor is null as is_suppressed,
    if(factor is null, null, is_unreliable) as is_unreliable,
    warning as note,
    warning
from scaled
order by jurisdiction, condition, measure, case_status, year, sex, age_from, age_to
