{{ config(materialized='view') }}

with definitions as (
    select distinct 'condition' as kind, condition as name, unnest([code_set, stay_code_set, claim_code_set]) as code_set
    from {{ ref('stg_case_definitions') }}
    where condition in (select counts.condition from {{ ref('claims_definitions') }} as counts)
    union all
    select 'measure' as kind, measure as name, code_set from {{ ref('stg_comorbidities') }}
),

-- A code stands for all that begin with it, and ~ sorts after them.
codes as (
    select
        definitions.kind,
        definitions.name,
        code_sets.code_system,
        code_sets.code_from,
        code_sets.code_to || '~' as code_to
    from definitions
    inner join {{ ref('stg_code_sets') }} as code_sets on definitions.code_set = code_sets.code_set
),

-- Two definitions that share a code are taken to be nested.
nested as (
    select distinct one.kind, one.name as one, other.name as other
    from codes as one
    inner join codes as other
        on one.kind = other.kind and one.code_system = other.code_system and one.name < other.name
            and one.code_from <= other.code_to and one.code_to >= other.code_from
),

counts as (
    select * from {{ ref('review_ranges') }}
    where counts_people and events > 0
),

pairs as (
    {% for kind in ['condition', 'measure'] %}
        select
            abs(one.events - other.events) as difference,
            one.events_low = one.events_high and other.events_low = other.events_high as is_pinned
        from nested
        inner join counts as one on nested.one = one.{{ kind }}
        inner join counts as other
            on nested.other = other.{{ kind }} and {{ epimart.same_rate('one', 'other', apart_from=[kind]) }}
        where nested.kind = '{{ kind }}'
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    count(*) as small_differences,
    count(*) filter (where pairs.is_pinned) as pinned
from pairs
cross join {{ ref('disclosure_settings') }} as settings
where {{ epimart.is_small('pairs.difference') }}
