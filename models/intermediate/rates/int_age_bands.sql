-- From the counts, not the definitions, since a hub may hold conditions that it does not define.
with age_groups as (
    select distinct
        condition,
        minimum_age,
        age_from,
        age_to
    from {{ ref('claims_counts') }}
    where measure = 'population' and age_from >= minimum_age
),

conditions as (
    select distinct
        condition,
        minimum_age
    from age_groups
),

bands as (
    select
        condition,
        age_from,
        age_to,
        false as is_pooled_age
    from age_groups
    union all
    select
        condition,
        minimum_age as age_from,
        19 as age_to,
        true as is_pooled_age
    from conditions
    where minimum_age < 20
    union all
    select
        condition,
        unnest([minimum_age, greatest(minimum_age, 20)]) as age_from,
        null as age_to,
        true as is_pooled_age
    from conditions
)

select
    condition,
    age_from,
    age_to,
    {{ epimart.age_group_label('age_from', 'age_to') }} as age_group,
    bool_or(is_pooled_age) and age_to is null as is_standardized,
    bool_and(is_pooled_age) as is_pooled_age
from bands
group by condition, age_from, age_to
