-- With its interval, an exact rate gives back its respondents, and the total less the other areas a hidden one's.
with exact as (
    select
        direct.*,
        {{ epimart.small_area_warning('direct', has_ages=false) }} as warning,
        if(direct.estimate is null, 0, direct.per / greatest(direct.respondents, 1)) as reach,
        coalesce(direct.se, (direct.ci_upper - direct.ci_lower) / 4) as spread,
        {{ epimart.is_small('direct.respondents') }}
        or {{ epimart.is_small('direct.respondent_cases') }}
        or {{ epimart.is_small('direct.respondents - direct.respondent_cases') }} as is_confidential
    from {{ ref('small_area_direct_estimates') }} as direct
    cross join {{ ref('disclosure_settings') }} as settings
),

blurred as (
    {{ epimart.summarized('exact') }}
)

select
    blurred.study,
    blurred.level,
    blurred.area,
    blurred.measure,
    blurred.condition,
    blurred.geography,
    blurred.year,
    blurred.area_name,
    blurred.region,
    blurred.per,
    blurred.is_confidential or blurred.is_too_coarse as is_suppressed,
    if(is_suppressed, null, blurred.estimate) as estimate,
    if(is_suppressed, null, blurred.se) as se,
    if(is_suppressed, null, blurred.ci_lower) as ci_lower,
    if(is_suppressed, null, if(blurred.ci_upper > blurred.per, blurred.per, blurred.ci_upper)) as ci_upper,
    if(is_suppressed, null, blurred.rounded_to) as rounded_to,
    blurred.modeled_estimate,
    blurred.modeled_ci_lower,
    blurred.modeled_ci_upper,
    if(
        is_suppressed, null,
        blurred.is_coarse or blurred.warning is not null or {{ epimart.is_imprecise('estimate', 'se') }}
    ) as is_unreliable,
    -- The mart's other notes tell of the respondents' answers.
    blurred.warning as note
from blurred
cross join {{ ref('disclosure_settings') }} as settings
order by blurred.study, blurred.level, blurred.area, blurred.measure
