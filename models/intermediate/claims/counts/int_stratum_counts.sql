with counts as (select * from {{ ref('int_cohort_counts') }}),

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
        counts.measure,
        sum(counts.value) filter (where counts.condition is null) as everyone,
        sum(counts.value) filter (where counts.condition is not null) as cases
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
    cast(coalesce(summed.cases, 0) as bigint) as cases,
    cast(coalesce(summed.everyone, 0) as bigint) as in_registry,
    census.value as in_census,
    census.is_shared as is_shared_census
from strata
-- noqa: disable=ST07
left join summed using (jurisdiction, condition, year, sex, age_from, measure)
left join {{ ref('int_census_counts') }} as census using (jurisdiction, condition, year, sex, age_from, measure)
