{{ config(materialized='view') }}

with groups as (
    select
        *,
        coalesce({{ epimart.first_possible_day('groups', 'from_date') }}, date '1700-01-01') as first_day,
        coalesce({{ epimart.last_possible_day('groups', 'to_date') }}, date '9999-12-31') as last_day
    from {{ ref('stg_person_groups') }} as groups
)

select
    people.person_key,
    groups.first_day,
    groups.last_day,
    {{ epimart.subgroup_columns(ref('stg_person_groups'), 'groups') }}
    {{ epimart.record_location('groups') }} as location,
    case
        when groups._problem is not null then groups._problem
        when people.person_key is null then 'unknown person'
        when people.problem is not null then people.problem
        when groups.last_day < groups.first_day then 'ends before it starts'
    end as problem
from groups
left join {{ ref('int_people') }} as people
    on groups.jurisdiction = people.jurisdiction and groups.person_id = people.person_id
