{% set key = 'secret.secret, rates.year, rates.sex, rates.age_from, rates.age_to' %}

with limits as (
    select max(upper_limit) as upper_limit_of_zero from {{ ref('int_count_limits') }} where numerator = 0
),

shown as (
    select
        rates.*,
        hidden.counts_people,
        hidden.is_numerator_hidden or hidden.is_denominator_hidden as is_suppressed,
        settings.rounding_base is not null as is_rounded,
        if(hidden.is_denominator_hidden, null, {{ epimart.rounded_count('rates.denominator', key) }}) as people,
        if(hidden.is_numerator_hidden, null, {{ epimart.rounded_count('rates.numerator', key) }}) as drawn,
        settings.release_policy = 'random_rounding' and hidden.counts_people as can_be_overdrawn,
        if(can_be_overdrawn and drawn > people and people > 0, people, drawn) as events,
        events < settings.unreliable_below or {{ epimart.is_imprecise('events', 'sqrt(events)') }} as has_few_events,
        level.z,
        limits.upper_limit_of_zero
    from {{ ref('claims_rates') }} as rates
    inner join {{ ref('claims_suppression') }} as hidden on {{ epimart.same_rate('rates', 'hidden') }}
    cross join {{ ref('disclosure_settings') }} as settings
    cross join {{ ref('rounding_secret') }} as secret
    cross join {{ ref('int_confidence') }} as level
    cross join limits
),

-- Exact limits would give a rounded count back, so its own are worked out afresh, by Byar's formula.
limited as (
    select
        *,
        per / nullif(people, 0) as scale,
        if(events = 0, 0, events * pow(1 - 1 / (9 * events) - z / sqrt(9 * events), 3)) as low,
        if(
            events = 0,
            upper_limit_of_zero,
            (events + 1) * pow(1 - 1 / (9 * events + 9) + z / sqrt(9 * events + 9), 3)
        ) as high
    from shown
)

select
    jurisdiction,
    condition,
    year,
    sex,
    age_from,
    age_to,
    age_group,
    measure,
    case_status,
    events as numerator,
    people as denominator,
    per,
    case when is_suppressed then null when is_rounded then events * scale else estimate end as estimate,
    case when is_suppressed then null when is_rounded then low * scale else ci_lower end as ci_lower,
    case
        when is_suppressed then null
        when is_rounded then if(measure = 'prevalence' and high * scale > 100, 100, high * scale)
        else ci_upper
    end as ci_upper,
    jurisdiction_count,
    is_pooled_age,
    is_suppressed,
    if(is_suppressed, null, has_few_events or warning is not null) as is_unreliable,
    if(is_suppressed, warning, note) as note,
    warning
from limited
order by jurisdiction, condition, measure, case_status, year, sex, is_pooled_age, age_from, age_to
