-- The indexes are worked out again from the released rates, with their rounding as a further error.
with shown_rates as (
    select
        *,
        null as clustered_se,
        pow(se, 2) + pow(coalesce(rounded_to, 0), 2) / 12 as variance
    from {{ ref('released_claims_subgroup_standardized_rates') }}
),

-- The excess needs each age group's counts, so it is rounded from the exact figure, as a standardized rate is.
steps as (
    select
        excess.*,
        level.z * excess.se as margin,
        settings.summary_figures = 'precise' as is_precise,
        if(is_precise, {{ epimart.precise_step('se') }}, {{ epimart.stable_step('estimate', 'reach') }}) as rounded_to,
        {{ epimart.stable_step('margin', '(level.z * reach)', 'ceil') }} as margin_step,
        if(is_precise, 0, rounded_to / 2 + {{ epimart.to_step('margin', 'margin_step', 'ceil') }}) as wide_margin
    from {{ ref('int_excess_cases') }} as excess
    cross join {{ ref('disclosure_settings') }} as settings
    cross join {{ ref('int_confidence') }} as level
),

shown_excess as (
    select
        * replace ({{ epimart.to_step('estimate', 'rounded_to') }} as estimate),
        {% for side, sign in [('lower', '-'), ('upper', '+')] %}
            if(
                is_precise,
                {{ epimart.to_step('estimate ' ~ sign ~ ' margin', 'rounded_to') }},
                {{ epimart.to_step('estimate', 'rounded_to') }} {{ sign }} wide_margin
            ) as ci_{{ side }},
        {% endfor %}
        -- Where the best-off have no events, the excess is the others' count itself.
        estimate is not null
        and (best_off_events = 0 or not coalesce(rounded_to <= 2 * margin and wide_margin >= 0, false)) as is_suppressed
    from steps
),

figures as (
    {{ epimart.inequality('shown_rates', ref('released_claims_subgroups'), 'shown_excess') }}
)

select * from figures
