with exact_rates as (
    select
        *,
        pow(coalesce(clustered_se, se), 2) as variance,
        false as is_suppressed,
        false as is_unreliable
    from {{ ref('claims_subgroup_standardized_rates') }}
),

exact_excess as (
    select
        excess.*,
        excess.estimate - level.z * excess.se as ci_lower,
        excess.estimate + level.z * excess.se as ci_upper,
        null as rounded_to,
        false as is_suppressed
    from {{ ref('int_excess_cases') }} as excess
    cross join {{ ref('int_confidence') }} as level
),

figures as (
    {{ epimart.inequality('exact_rates', ref('claims_subgroups'), 'exact_excess') }}
)

select * exclude (rounded_to, is_suppressed, is_unreliable) from figures
