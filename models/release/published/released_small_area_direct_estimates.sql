-- With its interval, an exact rate gives back its respondents, and the total less the other areas a hidden one's.
with exact as (
    select
        direct.*,
        if(direct.estimate is null, 0, direct.per / greatest(direct.respondents, 1)) as reach,
        {{ epimart.is_small('direct.respondents') }}
        or {{ epimart.is_small('direct.respondent_cases') }}
        or {{ epimart.is_small('direct.respondents - direct.respondent_cases') }} as is_confidential
    from {{ ref('small_area_direct_estimates') }} as direct
    cross join {{ ref('disclosure_settings') }} as settings
),

blurred as ({{ epimart.blurred('exact') }})

select
    study,
    level,
    area,
    measure,
    condition,
    geography,
    year,
    area_name,
    region,
    per,
    is_confidential or is_too_coarse as is_suppressed,
    if(is_suppressed, null, estimate) as estimate,
    if(is_suppressed, null, se) as se,
    if(is_suppressed, null, ci_lower) as ci_lower,
    case when is_suppressed then null when ci_upper > per then per else ci_upper end as ci_upper,
    if(is_suppressed, null, rounded_to) as rounded_to,
    modeled_estimate,
    modeled_ci_lower,
    modeled_ci_upper,
    if(is_suppressed, null, is_coarse or {{ epimart.is_imprecise('estimate', 'se') }}) as is_unreliable
from blurred
cross join {{ ref('disclosure_settings') }} as settings
order by study, level, area, measure
