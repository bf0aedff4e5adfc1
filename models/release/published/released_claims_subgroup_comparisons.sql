with levels as (select distinct subgroup_count, z from {{ ref('int_comparison_limits') }}),

-- The expected counts add up to the jurisdiction's own, so they are rounded as it is.
shown as (
    select
        rates.*,
        comparisons.subgroup_count,
        levels.z as joint_z,
        rates.is_suppressed or comparisons.expected < settings.suppress_below as is_withheld,
        if(is_withheld, null, rates.numerator) as observed,
        if(is_withheld, null, nullif({{ epimart.rounded_count('cast(round(comparisons.expected) as bigint)', 0) }}, 0))
            as expected
    from {{ ref('claims_subgroup_comparisons') }} as comparisons
    inner join {{ ref('released_claims_subgroup_rates') }} as rates
        on {{ epimart.same_rate('comparisons', 'rates', by_subgroup=true) }}
    inner join levels on comparisons.subgroup_count = levels.subgroup_count
    cross join {{ ref('disclosure_settings') }} as settings
)

select
    shown.jurisdiction,
    shown.breakdown,
    shown.subgroup,
    {{ epimart.key_columns('shown', apart_from=['jurisdiction']) }},
    shown.age_group,
    shown.observed,
    shown.expected,
    shown.observed / shown.expected as estimate,
    {{ epimart.byar_limit('lower', 'shown.observed', 'level.z') }} / shown.expected as ci_lower,
    {{ epimart.byar_limit('upper', 'shown.observed', 'level.z') }} / shown.expected as ci_upper,
    shown.subgroup_count,
    case
        when {{ epimart.byar_limit('lower', 'shown.observed', 'shown.joint_z') }} > shown.expected then 'high'
        when {{ epimart.byar_limit('upper', 'shown.observed', 'shown.joint_z') }} < shown.expected then 'low'
        when shown.expected is not null then 'neither'
    end as comparison,
    shown.expected is null as is_suppressed,
    if(shown.expected is null, null, shown.is_unreliable) as is_unreliable,
    shown.warning as note,
    shown.warning
from shown
cross join {{ ref('int_confidence') }} as level
order by
    shown.jurisdiction, shown.breakdown, shown.condition, shown.measure, shown.case_status, shown.year, shown.sex,
    shown.age_from, shown.subgroup
