{{ epimart.after_claims_checks() }}

with ages as (
    select age_groups.condition, age_groups.age_from, ages.age
    from {{ ref('int_age_groups') }} as age_groups
    inner join range(0, 86) as ages (age) on ages.age between age_groups.age_from and coalesce(age_groups.age_to, 85)
    where age_groups.age_from >= age_groups.minimum_age
),

summed as (
    select
        counts.jurisdiction,
        counts.breakdown,
        counts.subgroup,
        ages.condition,
        counts.year,
        counts.sex,
        ages.age_from,
        {% for name in ['value', 'sum_of_squares'] %}
            sum(if(counts.condition is null, 0, counts.{{ name }})) as case_{{ name }},
            sum(if(counts.condition is null, counts.{{ name }}, -counts.{{ name }})) as non_case_{{ name }},
        {% endfor %}
        counts.measure
    from {{ ref('int_cohort_counts') }} as counts
    inner join ages on counts.age = ages.age and coalesce(counts.condition, ages.condition) = ages.condition
    inner join {{ ref('int_collection_periods') }} as periods
        on counts.jurisdiction = periods.jurisdiction and counts.year >= periods.first_reported_year
    where counts.breakdown is not null
    group by all
),

counts as (
    select
        {{ epimart.key_columns('strata') }},
        summed.breakdown,
        summed.subgroup,
        if(strata.case_status = 'case', summed.case_value, summed.non_case_value) as value,
        case
            when not measures.counts_people
                then if(strata.case_status = 'case', summed.case_sum_of_squares, summed.non_case_sum_of_squares)
        end as sum_of_squares,
        cast(null as string) as subgroup_name,
        cast(null as integer) as subgroup_rank
    from summed
    inner join {{ ref('int_stratum_counts') }} as strata
        on {{ epimart.same_rate('summed', 'strata', apart_from=['age_to', 'case_status']) }}
    inner join {{ ref('int_measures') }} as measures on {{ epimart.declared_name('strata.measure') }} = measures.measure
    union all
    select {{ epimart.key_columns() }}, breakdown, subgroup, value, sum_of_squares, subgroup_name, subgroup_rank
    from {{ ref('int_submitted_counts') }}
    where problem is null and breakdown is not null and not is_run_in
)

select
    counts.jurisdiction,
    counts.breakdown,
    counts.subgroup,
    {{ epimart.key_columns('counts', apart_from=['jurisdiction']) }},
    cast(counts.value as bigint) as value,
    cast(counts.sum_of_squares as bigint) as sum_of_squares,
    coalesce(listed.name, counts.subgroup_name) as subgroup_name,
    coalesce(listed.rank, counts.subgroup_rank) as subgroup_rank
from counts
left join {{ ref('stg_subgroups') }} as listed
    on counts.breakdown = listed.breakdown and counts.subgroup = listed.subgroup
where counts.value > 0
