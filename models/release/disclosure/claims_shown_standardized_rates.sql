with listed as (select distinct breakdown, measure from {{ ref('claims_shown_rates') }}),

-- A count that the release does not give exactly is hidden: that includes pooled children's, and all rounded ones.
cells as (
    select
        cells.*,
        cells.numerator > 0 and (shown.numerator is null or settings.rounding_base is not null) as is_numerator_hidden,
        cells.denominator > 0 and (shown.denominator is null or settings.rounding_base is not null)
            as is_denominator_hidden
    from {{ ref('int_rate_cells') }} as cells
    cross join {{ ref('disclosure_settings') }} as settings
    semi join listed on cells.breakdown = listed.breakdown and cells.measure = listed.measure
    left join {{ ref('claims_shown_rates') }} as shown
        on {{ epimart.same_rate('cells', 'shown', apart_from=['age_to'], by_subgroup=true) }}
            and not shown.is_pooled_age
),

strata as (
    select
        {{ epimart.key_columns('cells', apart_from=['age_from', 'age_to'], by_subgroup=true) }},
        weights.band_age_from as age_from,
        weights.stratum,
        -- The most that one event adds, and the most that one person fewer in the denominator does.
        weights.weight / greatest(sum(cells.denominator) - 1, 1) as per_event,
        if(bool_or(cells.is_numerator_hidden), per_event, 0) as event_reach,
        if(bool_or(cells.is_denominator_hidden), per_event / sum(cells.denominator), 0) as step_reach,
        step_reach * sum(cells.numerator) as person_reach,
        sum(cells.denominator) as people
    from cells
    inner join {{ ref('int_standard_weights') }} as weights
        on cells.condition = weights.condition and cells.age_from = weights.age_from
    group by
        {{ epimart.key_columns('cells', apart_from=['age_from', 'age_to'], by_subgroup=true) }},
        weights.band_age_from, weights.stratum, weights.weight
),

reaches as (
    select
        * exclude (stratum, per_event, event_reach, step_reach, person_reach, people),
        min(nullif(people, 0)) as fewest_people,
        coalesce(max(event_reach) + max(person_reach), 0) as reach,
        coalesce(max(step_reach), 0) as step_reach
    from strata
    group by all
),

-- The upper limit of a zero, or by any but the default method, also rests on the groups without events.
exact as (
    select
        rates.* replace (crude.numerator as numerator, crude.denominator as denominator),
        settings.summary_figures = 'precise' as is_precise,
        reaches.step_reach > 0 and (not is_precise or {{ epimart.is_small('reaches.fewest_people') }})
            as has_bare_group,
        rates.estimate = 0 and has_bare_group as is_bare_zero,
        is_bare_zero or (is_precise and has_bare_group and claims.interval_method <> 'anderson_rosenberg')
            as has_bare_limit,
        -- The upper limit of a zero is about four times what one event would add.
        if(rates.estimate = 0, rates.ci_upper / 4, rates.se) as spread,
        rates.per * (
            reaches.reach + if(claims.interval_method = 'anderson_rosenberg' or is_bare_zero, 0, reaches.step_reach)
        ) as reach,
        crude.is_unreliable as has_few_events,
        case
            when crude.clustered_ci_upper is not null
                then {{ epimart.coarse_dispersion('pow(rates.clustered_se / nullif(rates.se, 0), 2)') }}
        end as dispersion,
        -- A subgroup's hidden count may be a 0 that protects another.
        coalesce(
            crude.reason like 'small%'
            or ((is_bare_zero or {{ epimart.is_subgroup('rates.breakdown') }}) and crude.is_suppressed),
            false
        ) as is_confidential
    from {{ ref('int_standardized_rates') }} as rates
    cross join {{ ref('claims_settings') }} as claims
    cross join {{ ref('disclosure_settings') }} as settings
    inner join reaches on {{ epimart.same_rate('rates', 'reaches', apart_from=['age_to'], by_subgroup=true) }}
    inner join {{ ref('claims_shown_rates') }} as crude on {{ epimart.same_rate('rates', 'crude', by_subgroup=true) }}
),

blurred as (
    {{ epimart.summarized('exact') }}
)

select
    blurred.jurisdiction,
    blurred.breakdown,
    blurred.subgroup,
    blurred.condition,
    blurred.year,
    blurred.sex,
    blurred.age_from,
    blurred.age_to,
    blurred.age_group,
    blurred.measure,
    blurred.case_status,
    blurred.standard_population,
    blurred.per,
    blurred.is_confidential or blurred.is_too_coarse as is_suppressed,
    if(is_suppressed, null, blurred.estimate) as estimate,
    if(is_suppressed, null, blurred.se) as se,
    if(is_suppressed, null, blurred.ci_lower) as ci_lower,
    case
        when is_suppressed or blurred.has_bare_limit then null
        when blurred.measure = 'prevalence' and blurred.ci_upper > 100 then 100
        else blurred.ci_upper
    end as ci_upper,
    if(is_suppressed or blurred.estimate = 0 and blurred.is_precise, null, blurred.rounded_to) as rounded_to,
    blurred.numerator,
    blurred.denominator,
    blurred.jurisdiction_count,
    if(
        is_suppressed,
        null,
        coalesce(blurred.has_few_events, false) or blurred.is_coarse or {{ epimart.is_imprecise('estimate', 'se') }}
        or blurred.warning is not null
    ) as is_unreliable,
    case
        when is_suppressed then blurred.warning
        when blurred.has_bare_limit then concat_ws('; ', blurred.warning, 'the upper limit is withheld')
        else blurred.note
    end as note,
    blurred.warning,
    if(is_suppressed, null, blurred.se * sqrt(blurred.dispersion)) as clustered_se_shown,
    {{ epimart.clustered_limit('lower', 'blurred.estimate', 'pow(clustered_se_shown, 2)', 'level.z') }}
        as clustered_ci_lower,
    {{ epimart.clustered_limit('upper', 'blurred.estimate', 'pow(clustered_se_shown, 2)', 'level.z') }}
        as clustered_ci_upper
from blurred
cross join {{ ref('disclosure_settings') }} as settings
cross join {{ ref('int_confidence') }} as level
