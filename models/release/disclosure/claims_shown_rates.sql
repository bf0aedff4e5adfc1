{% set key = 'secret.secret, rates.year, rates.sex, rates.age_from, rates.age_to' %}

with limits as (
    select max(upper_limit) as upper_limit_of_zero from {{ ref('int_count_limits') }} where numerator = 0
),

shown as (
    select
        rates.*,
        flagged.row_id,
        flagged.counts_people,
        hidden.is_numerator_hidden,
        hidden.is_denominator_hidden,
        case
            when flagged.has_small_numerator then 'small count'
            when flagged.has_small_denominator then 'small denominator'
            when (flagged.has_small_complement or flagged.has_few_old_cases) and flagged.numerator > 0
                and hidden.is_numerator_hidden then 'small complement'
            when hidden.is_denominator_hidden then 'secondary: denominator'
            when hidden.is_numerator_hidden then 'secondary: count'
        end as reason,
        hidden.is_numerator_hidden or hidden.is_denominator_hidden as is_suppressed,
        settings.rounding_base is not null as is_rounded,
        if(hidden.is_denominator_hidden, null, {{ epimart.rounded_count('rates.denominator', key) }}) as people,
        if(hidden.is_numerator_hidden, null, {{ epimart.rounded_count('rates.numerator', key) }}) as drawn,
        settings.release_policy = 'random_rounding' and flagged.counts_people as can_be_overdrawn,
        if(can_be_overdrawn and drawn > people and people > 0, people, drawn) as events,
        events < settings.unreliable_below or {{ epimart.is_imprecise('events', 'sqrt(events)') }} as has_few_events,
        -- A dispersion near the total itself would tell that a few people had all the visits or days.
        case
            when not is_suppressed and rates.numerator >= settings.suppress_below * rates.dispersion
                then events * {{ epimart.coarse_dispersion('rates.dispersion') }}
        end as variance,
        level.z,
        limits.upper_limit_of_zero
    from {{ ref('claims_releasable_rates') }} as rates
    inner join {{ ref('claims_primary_suppression') }} as flagged
        on {{ epimart.same_rate('rates', 'flagged', by_subgroup=true) }}
    inner join {{ ref('claims_secondary_suppression') }} as hidden on flagged.row_id = hidden.row_id
    cross join {{ ref('disclosure_settings') }} as settings
    cross join {{ ref('rounding_secret') }} as secret
    cross join {{ ref('int_confidence') }} as level
    cross join limits
    where rates.is_listed
),

-- Exact limits would give a rounded count back, so its own are worked out afresh.
limited as (
    select
        *,
        per / nullif(people, 0) as scale,
        {{ epimart.byar_limit('lower', 'events', 'z') }} as low,
        if(events = 0, upper_limit_of_zero, {{ epimart.byar_limit('upper', 'events', 'z') }}) as high
    from shown
)

select
    jurisdiction,
    breakdown,
    subgroup,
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
    warning,
    scale * {{ epimart.clustered_limit('lower', 'events', 'variance', 'z') }} as clustered_ci_lower,
    scale * {{ epimart.clustered_limit('upper', 'events', 'variance', 'z') }} as clustered_ci_upper,
    -- These are never released.
    row_id,
    is_numerator_hidden,
    is_denominator_hidden,
    reason
from limited
