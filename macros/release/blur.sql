{# A weighted sum at full precision can be solved for the counts in it. These macros round it so coarsely that it would
   read the same with a person more or fewer in any hidden cell. `reach` is the most that such a person could move it,
   and 0 where nothing is hidden. #}

{# The finest of the steps 1, 2, 5, 10 … at which the value's whole reach rounds alike. NULL if none does. #}
{% macro stable_step(value, reach, rounding='round') -%}
    list_filter(
        list_transform(
            [5, 10, 20, 50, 100, 200, 500, 1000],
            lambda multiple: round(multiple * pow(10, floor(log10(nullif({{ reach }}, 0)))), 14)
        ),
        lambda step: step >= 3 * ({{ reach }})
        and {{ rounding }}(({{ value }} - ({{ reach }})) / step) = {{ rounding }}(({{ value }} + ({{ reach }})) / step)
    )[1]
{%- endmacro %}

{% macro to_step(value, step, rounding='round') -%}
    round({{ rounding }}(({{ value }}) / ({{ step }})) * ({{ step }}), 12)
{%- endmacro %}

{# Takes a relation with estimate, se, ci_lower, ci_upper and reach. Gives its rows with those values blurred, the step
   in rounded_to, is_coarse where the step passes the margin of error, and is_too_coarse, with no values, where it
   passes the whole interval. The new interval contains the old. #}
{% macro blurred(relation) -%}
    with margins as (
        select
            *,
            estimate - ci_lower as lower_margin,
            ci_upper - estimate as upper_margin,
            -- One person moves the interval's width far less than its center.
            reach * least(1, 4 * reach / nullif(estimate - ci_lower, 0)) as margin_reach
        from {{ relation }}
    ),

    steps as (
        select
            *,
            {{ epimart.stable_step('estimate', 'reach') }} as rounded_to,
            {{ epimart.stable_step('se', 'margin_reach / 2', 'ceil') }} as se_step,
            {{ epimart.stable_step('lower_margin', 'margin_reach', 'ceil') }} as lower_step,
            {{ epimart.stable_step('upper_margin', 'margin_reach', 'ceil') }} as upper_step
        from margins
    ),

    rounded as (
        select
            *,
            {{ epimart.to_step('estimate', 'rounded_to') }} as center,
            greatest(0, center - rounded_to / 2 - {{ epimart.to_step('lower_margin', 'lower_step', 'ceil') }}) as low,
            center + rounded_to / 2 + {{ epimart.to_step('upper_margin', 'upper_step', 'ceil') }} as high,
            reach > 0 and not coalesce(
                rounded_to <= least(ci_upper - ci_lower, estimate) and lower_step + upper_step > 0, false
            ) as is_too_coarse,
            coalesce(rounded_to > lower_margin, false) as is_coarse
        from steps
    )

    select
        * replace (
            case when reach = 0 then estimate when not is_too_coarse then center end as estimate,
            case when reach = 0 then se when not is_too_coarse then {{ epimart.to_step('se', 'se_step', 'ceil') }} end
                as se,
            case when reach = 0 then ci_lower when not is_too_coarse then round(low, 12) end as ci_lower,
            case when reach = 0 then ci_upper when not is_too_coarse then round(high, 12) end as ci_upper,
            case when not is_too_coarse then rounded_to end as rounded_to
        )
    from rounded
{%- endmacro %}
