{# Three rows for each ranked breakdown and standardized rate. The mart and the release differ only in what they pass.
   `rates` are the subgroups' standardized rates, with their `variance`, clustered_se, is_suppressed and is_unreliable.
   `excess` is like int_excess_cases, with ci_lower, ci_upper, rounded_to and is_suppressed. #}
{% macro inequality(rates, subgroups, excess) -%}
    {%- set key = epimart.key_columns() ~ ', breakdown' -%}
    with ranked as (
        select
            rates.*,
            subgroups.rank,
            -- A subgroup's place in the order is the same for every measure.
            max(rates.denominator) filter (where rates.measure = 'prevalence') over (
                partition by {{ epimart.key_columns('rates', apart_from=['measure', 'case_status'], by_subgroup=true) }}
            ) as population
        from {{ rates }} as rates
        inner join {{ subgroups }} as subgroups
            on rates.breakdown = subgroups.breakdown and rates.subgroup = subgroups.subgroup
        where subgroups.rank is not null and subgroups.subgroup <> 'unknown'
    ),

    -- From -0.5 to 0.5. Subgroups of one rank share its midpoint.
    placed as (
        select
            *,
            population / sum(population) over (partition by {{ key }}) as share,
            (
                sum(population) over (partition by {{ key }} order by rank)
                - sum(population) over (partition by {{ key }}, rank) / 2
            ) / sum(population) over (partition by {{ key }}) - 0.5 as place
        from ranked
        where population is distinct from 0
    ),

    -- The line's height in the middle and its slope are weighted sums of the rates.
    sums as (
        select
            {{ key }},
            age_group,
            per,
            warning,
            count(distinct rank) as ranks,
            cast(count(*) as integer) as subgroup_count,
            bool_or(is_suppressed or population is null) as is_suppressed,
            bool_or(is_unreliable) as is_unreliable,
            count(estimate) < count(*) as lacks_a_rate,
            bool_or(note like '%nobody in it%') as has_empty_ages,
            bool_or(clustered_se is null and note like '%events cluster%') as is_too_narrow,
            min(numerator) < 10 as has_few_events,
            nullif({{ epimart.exact_sum('share * place * place') }}, 0) as spread,
            {{ epimart.exact_sum('share * estimate') }} as middle,
            {{ epimart.exact_sum('share * place * estimate') }} / spread as slope,
            {{ epimart.exact_sum('share * share * variance') }} as middle_variance,
            {{ epimart.exact_sum('share * share * place * variance') }} / spread as covariance,
            {{ epimart.exact_sum('pow(share * place, 2) * variance') }} / pow(spread, 2) as slope_variance
        from placed
        group by {{ key }}, age_group, per, warning
    ),

    lines as (
        select
            sums.*,
            level.z,
            middle - slope / 2 as worst,
            middle + slope / 2 as best,
            -- Of the ratio of the line's two ends, by the delta method.
            if(least(worst, best) > 0, z * sqrt(greatest(
                slope * slope * middle_variance - 2 * slope * middle * covariance + middle * middle * slope_variance, 0
            )) / (worst * best), null) as log_margin,
            case
                when is_suppressed then 'a subgroup''s rate is withheld'
                when ranks < 2 then 'it takes people of two ranks'
                when lacks_a_rate then 'a subgroup has nobody in the denominator'
                when middle = 0 then 'there are no events'
            end as obstacle
        from sums
        cross join {{ ref('int_confidence') }} as level
    ),

    statistics as (
        select
            *,
            'slope_index' as statistic,
            slope as estimate,
            slope - z * sqrt(slope_variance) as ci_lower,
            slope + z * sqrt(slope_variance) as ci_upper
        from lines
        union all by name
        select
            * replace (
                coalesce(obstacle, if(log_margin < 20, null, 'the line comes to 0, so it has no ratio')) as obstacle
            ),
            'relative_index' as statistic,
            best / worst as estimate,
            best / worst / exp(log_margin) as ci_lower,
            best / worst * exp(log_margin) as ci_upper
        from lines
        union all by name
        select
            lines.* replace (
                lines.is_suppressed or (lines.obstacle is null and excess.is_suppressed) as is_suppressed,
                coalesce(
                    lines.obstacle,
                    if(excess.is_suppressed, 'it would give a count away', null),
                    if(excess.estimate is null, 'the best-off subgroup has nobody of these ages', null)
                ) as obstacle,
                false as has_empty_ages
            ),
            'excess_cases' as statistic,
            excess.estimate,
            excess.ci_lower,
            excess.ci_upper,
            excess.rounded_to,
            if(excess.leaves_events_out, 'ages at which the best-off subgroup has nobody are left out', null) as caveat
        from lines
        inner join {{ excess }} as excess
            on {{ epimart.same_rate('lines', 'excess', apart_from=['age_to']) }} and lines.breakdown = excess.breakdown
    )

    select
        jurisdiction,
        breakdown,
        statistic,
        {{ epimart.key_columns(apart_from=['jurisdiction', 'measure', 'case_status']) }},
        age_group,
        measure,
        case_status,
        if(statistic = 'slope_index', per, null) as per,
        {% for column in ['estimate', 'ci_lower', 'ci_upper', 'rounded_to'] %}
            if(obstacle is null, {{ column }}, null) as {{ column }},
        {% endfor %}
        subgroup_count,
        is_suppressed,
        if(is_suppressed, null, is_unreliable or coalesce(is_too_narrow, false)) as is_unreliable,
        nullif(concat_ws('; ', warning, coalesce(obstacle, nullif(concat_ws(
            '; ',
            caveat,
            if(has_few_events, 'a subgroup has few events, so the interval is rough', null),
            if(has_empty_ages, 'an age group with nobody in it lowers a subgroup''s rate', null),
            {{ epimart.poisson_caveat('not is_too_narrow') }}
        ), ''))), '') as note,
        warning
    from statistics
    order by jurisdiction, breakdown, condition, measure, case_status, year, sex, age_from, statistic
{%- endmacro %}
