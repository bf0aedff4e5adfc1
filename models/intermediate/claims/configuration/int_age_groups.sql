with first_ages as (
    select
        definitions.condition,
        definitions.minimum_age,
        definitions.maximum_age,
        cast(ages.age as integer) as age_from
    from {{ ref('stg_case_definitions') }} as definitions
    inner join range(0, 86) as ages (age) on ages.age <= coalesce(definitions.maximum_age, 85)
    where definitions.is_selected and (ages.age % 5 = 0 or ages.age in (1, definitions.minimum_age))
)

select
    condition,
    minimum_age,
    age_from,
    coalesce(lead(age_from) over (partition by condition order by age_from) - 1, maximum_age) as age_to
from first_ages
