-- A row within one five-year group is shared by years of age between our groups. A wider one would need a guess at
-- its ages, so it has a single row here, with no condition.
with census as (
    select *, coalesce(age_to, 999) as last_age from {{ ref('stg_census_population') }}
),

parts as (
    select
        census.*,
        age_groups.condition,
        age_groups.age_from as group_age_from,
        coalesce(age_groups.age_to, 999) - age_groups.age_from + 1 as group_ages,
        greatest(census.age_from, age_groups.age_from) as part_age_from,
        least(census.last_age, coalesce(age_groups.age_to, 999)) as part_age_to
    from census
    left join {{ ref('int_age_groups') }} as age_groups
        on census.last_age >= age_groups.age_from and census.age_from <= coalesce(age_groups.age_to, 999)
            and least(floor(census.age_from / 5), 17) = least(floor(census.last_age / 5), 17)
),

judged as (
    select
        *,
        (part_age_to - part_age_from + 1) / nullif(last_age - age_from + 1, 0) as share,
        -- With no overlaps, which are checked, this tells whether the rows fill the group.
        coalesce(group_ages = sum(part_age_to - part_age_from + 1) over (
            partition by jurisdiction, condition, year, sex, group_age_from
        ), false) as is_whole
    from parts
),

ages as (
    select min(minimum_age) as youngest, max(coalesce(age_to, 999)) as oldest from {{ ref('int_age_groups') }}
)

select
    judged.*,  -- noqa: AM04
    case
        when bool_or(judged.is_whole) over census_row then null
        when ages.youngest is null or judged.last_age < ages.youngest then 'below the minimum age'
        when judged.age_from > ages.oldest then 'above the maximum age'
        when judged.condition is null then 'too wide'
        else 'part of a group'
    end as problem
from judged
cross join ages
window census_row as (partition by judged.jurisdiction, judged.year, judged.sex, judged.age_from)
