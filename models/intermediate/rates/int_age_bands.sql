-- From the counts, not the definitions, since a hub may hold conditions that it does not define.
with age_groups as (
    select distinct
        condition,
        age_from,
        age_to
    from {{ ref('claims_counts') }}
    where measure = 'population' and age_from >= minimum_age
),

-- Counts that come in their own groups may end at an age, and their adults start with the group that holds age 20.
conditions as (
    select
        condition,
        min(age_from) as youngest,
        max(age_to) filter (where age_to < 20) as oldest_child,
        min(age_from) filter (where coalesce(age_to, 20) >= 20) as youngest_adult,
        case when count(age_to) = count(*) then max(age_to) end as oldest
    from age_groups
    group by condition
),

bands as (
    select
        condition,
        age_from,
        age_to,
        false as is_pooled_age,
        false as is_standardized
    from age_groups
    union all
    select
        condition,
        youngest as age_from,
        oldest_child as age_to,
        true as is_pooled_age,
        false as is_standardized
    from conditions
    where oldest_child is not null
    union all
    select
        condition,
        unnest([youngest, coalesce(youngest_adult, youngest)]) as age_from,
        oldest as age_to,
        true as is_pooled_age,
        true as is_standardized
    from conditions
)

select
    condition,
    age_from,
    age_to,
    {{ epimart.age_group_label('age_from', 'age_to') }} as age_group,
    bool_or(is_standardized) as is_standardized,
    bool_and(is_pooled_age) as is_pooled_age
from bands
group by condition, age_from, age_to
