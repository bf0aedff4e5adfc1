{% set parts = {
    'int_cohort_counts': ['value', 'sum_of_squares'],
    'int_person_time': ['covered_events', 'covered_days'],
    'int_multimorbid_counts': ['with_2_diseases', 'with_3_diseases'],
} %}
{% set sums = parts.values() | sum(start=[]) %}

with int_cohort_counts as (select * from {{ ref('int_cohort_counts') }} where breakdown is null),

int_person_time as (select * from {{ ref('int_person_time') }}),

int_multimorbid_counts as (
    select *, cast(null as string) as condition, 'population' as measure from {{ ref('int_multimorbid_counts') }}
),

counts as (
    {% for part, own in parts.items() %}
        select
            {% for name in sums %}
                {{ name if name in own else '0 as ' ~ name }},
            {% endfor %}
            jurisdiction, condition, year, sex, age, measure
        from {{ part }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

age_groups as (select * from {{ ref('int_age_groups') }}),

ages as (
    select age_groups.condition, age_groups.age_from, ages.age
    from age_groups
    inner join range(0, 86) as ages (age) on ages.age between age_groups.age_from and coalesce(age_groups.age_to, 85)
),

summed as (
    select
        counts.jurisdiction,
        ages.condition,
        counts.year,
        counts.sex,
        ages.age_from,
        {% for name in sums %}
            sum(if(counts.condition is null, counts.{{ name }}, 0)) as {{ name }},
            sum(if(counts.condition is null, 0, counts.{{ name }})) as case_{{ name }},
        {% endfor %}
        counts.measure
    from counts
    inner join ages on counts.age = ages.age and coalesce(counts.condition, ages.condition) = ages.condition
    group by all
),

sexes as (
    select periods.jurisdiction, both_sexes.sex
    from {{ ref('int_collection_periods') }} as periods
    cross join (values ('F'), ('M')) as both_sexes (sex)
    union distinct
    select jurisdiction, sex from counts
    union distinct
    select jurisdiction, sex from {{ ref('int_census_counts') }} where value > 0
),

strata as (
    select
        measures.jurisdiction,
        age_groups.condition,
        measures.year,
        sexes.sex,
        age_groups.age_from,
        age_groups.age_to,
        measures.case_status,
        measures.measure,
        measures.is_run_in,
        age_groups.minimum_age
    from {{ ref('int_supplied_measures') }} as measures
    inner join sexes on measures.jurisdiction = sexes.jurisdiction
    cross join age_groups
    left join {{ ref('int_unlisted_systems') }} as unlisted
        on measures.jurisdiction = unlisted.jurisdiction and measures.year = unlisted.year
            and age_groups.condition = unlisted.name and unlisted.is_left_out
    where measures.lack is null and unlisted.name is null
)

select
    strata.*,
    cast(coalesce(summed.case_value, 0) as bigint) as cases,
    cast(coalesce(summed.value, 0) as bigint) as in_registry,
    {% for name in sums[1:] + ['case_sum_of_squares', 'case_covered_events', 'case_covered_days'] %}
        cast(coalesce(summed.{{ name }}, 0) as bigint) as {{ name }},
    {% endfor %}
    census.value as in_census,
    census.is_shared as is_shared_census
from strata
-- noqa: disable=ST07
left join summed using (jurisdiction, condition, year, sex, age_from, measure)
left join {{ ref('int_census_counts') }} as census using (jurisdiction, condition, year, sex, age_from, measure)
