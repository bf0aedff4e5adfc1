{{ config(materialized='view') }}

with registry as (
    select
        *,
        {{ epimart.first_possible_day('registry', 'coverage_start') }} as covered_from,
        {{ epimart.last_possible_day('registry', 'coverage_end') }} as covered_until
    from {{ ref('stg_registry') }} as registry
),

spans as (
    select
        people.person_key,
        people.birth_date,
        registry.covered_from,
        {{ epimart.subgroup_columns(ref('stg_registry'), 'registry') }}
        coalesce(people.remark, registry._remark) as remark,
        {{ epimart.record_location('registry') }} as location,
        greatest(registry.covered_from, people.birth_date) as first_day,
        least(registry.covered_until, people.death_date, date '9999-12-31') as last_day,
        case
            when registry._problem is not null then registry._problem
            when registry.jurisdiction is null then 'missing jurisdiction'
            when people.problem is not null then people.problem
            when registry.covered_until < registry.covered_from then 'coverage ends before it starts'
            when registry.covered_until < people.birth_date then 'before birth'
            when registry.covered_from > people.death_date then 'after death'
        end as problem
    from registry
    left join {{ ref('int_people') }} as people
        on registry.jurisdiction = people.jurisdiction and registry.person_id = people.person_id
)

select
    spans.*,
    {{ epimart.reporting_year('spans.first_day') }} as first_year,
    {{ epimart.reporting_year('spans.last_day') }} as last_year
from spans
cross join {{ ref('claims_settings') }} as settings
