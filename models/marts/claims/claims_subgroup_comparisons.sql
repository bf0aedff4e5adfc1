with counts as (
    select
        counts.*,
        measures.counts_people,
        -- Poisson's limits would call many subgroups' visits and days high or low by chance.
        {% for side in ['lower', 'upper'] %}
            if(
                measures.counts_people,
                together.{{ side }}_limit,
                {{ epimart.clustered_limit(side, 'counts.observed', 'counts.variance', 'together.z') }}
            ) as joint_{{ side }}_limit,
        {% endfor %}
        nullif(counts.expected, 0) as divisor
    from {{ ref('int_expected_counts') }} as counts
    inner join {{ ref('int_measures') }} as measures on {{ epimart.declared_name('counts.measure') }} = measures.rate
    inner join {{ ref('int_comparison_limits') }} as together
        on counts.observed = together.observed and counts.subgroup_count = together.subgroup_count
),

warnings as (
    {{ epimart.rate_warnings() }}
)

select
    counts.jurisdiction,
    counts.breakdown,
    counts.subgroup,
    {{ epimart.key_columns('counts', apart_from=['jurisdiction']) }},
    counts.age_group,
    counts.observed,
    counts.expected,
    counts.observed / counts.divisor as estimate,
    limits.lower_limit / counts.divisor as ci_lower,
    limits.upper_limit / counts.divisor as ci_upper,
    counts.subgroup_count,
    case
        when counts.divisor is null then null
        when counts.joint_lower_limit > counts.expected then 'high'
        when counts.joint_upper_limit < counts.expected then 'low'
        else 'neither'
    end as comparison,
    nullif(concat_ws(
        '; ',
        warnings.warning,
        if(counts.divisor is null, 'none are expected', {{ epimart.poisson_caveat('counts.counts_people') }})
    ), '') as note,
    warnings.warning
from counts
inner join {{ ref('int_count_limits') }} as limits on counts.observed = limits.numerator
left join warnings on {{ epimart.same_rate('counts', 'warnings', apart_from=['sex', 'age_from', 'age_to']) }}
