-- From the counts, not the definitions, since a hub may hold conditions that it does not define.
with age_groups as (
    select distinct condition, minimum_age, age_from, age_to
    from {{ ref('claims_counts') }}
    where measure = 'population' and age_from >= minimum_age
),

bands as (
    select condition, age_from, age_to, false as is_pooled_age, false as is_standardized from age_groups
    union all
    select condition, minimum_age, 19, true, false from age_groups where minimum_age < 20
    union all
    select condition, greatest(minimum_age, 20), null, true, true from age_groups
    union all
    select condition, minimum_age, null, true, true from age_groups
)

select
    condition,
    age_from,
    age_to,
    {{ epimart.age_group_label('age_from', 'age_to') }} as age_group,
    bool_and(is_pooled_age) as is_pooled_age,
    bool_or(is_standardized) as is_standardized
from bands
group by condition, age_from, age_to
