{{ config(materialized='view') }}

with spans as (
    select
        people.person_key,
        people.remark,
        {{ epimart.record_location('registry') }} as location,
        greatest(registry.coverage_start, people.birth_date) as first_day,
        least(registry.coverage_end, people.death_date, date '9999-12-31') as last_day,
        case
            when registry._problem is not null then registry._problem
            when registry.jurisdiction is null then 'missing jurisdiction'
            when people.problem is not null then people.problem
            when registry.coverage_end < registry.coverage_start then 'coverage ends before it starts'
            when registry.coverage_end < people.birth_date then 'before birth'
            when registry.coverage_start > people.death_date then 'after death'
        end as problem
    from {{ ref('stg_registry') }} as registry
    left join {{ ref('int_people') }} as people
        on registry.jurisdiction = people.jurisdiction and registry.person_id = people.person_id
)

select
    spans.person_key,
    {{ epimart.reporting_year('spans.first_day') }} as first_year,
    {{ epimart.reporting_year('spans.last_day') }} as last_year,
    spans.problem,
    spans.remark,
    spans.location
from spans
cross join {{ ref('claims_settings') }} as settings
