{{ config(materialized='table') }}
{% set as_given = [
    'minimum_age', 'maximum_age', 'stays_needed', 'claims_needed', 'drugs_needed', 'window_days', 'reference_years',
    'pregnancy_code_set', 'pregnancy_days_before', 'pregnancy_days_after', 'pregnancy_age_from', 'pregnancy_age_to',
    'voiding_code_set', 'undoing_code_set', 'source', 'version', 'caveats'
] %}

with definitions as (
    {{ epimart.configuration_table('case_definitions', ['condition'], as_given + [
        'disease', 'code_set', 'stay_code_set', 'claim_code_set', 'stay_fields', 'claim_fields', 'pregnancy_records',
        'days_apart', 'delay_days', 'claim_kinds', 'claims_as_stays'
    ]) }}
),

own as (select distinct condition from {{ epimart.input_table('case_definitions') }}),

-- A user's definition takes a shipped one's place in its library. One that has a library's name is not that library.
placed as (
    select
        definitions.*,
        coalesce(definitions.code_set, definitions.condition) as main_code_set,
        own.condition is not null as is_own,
        own.condition is not null or coalesce(shipped.is_default, false) as is_default,
        case when namesakes.condition is null then shipped.library end as library
    from definitions
    left join {{ ref('case_definitions') }} as shipped on definitions.condition = shipped.condition
    left join own on definitions.condition = own.condition
    left join own as namesakes on shipped.library = namesakes.condition
)

select
    placed.condition,
    coalesce(placed.disease, placed.condition) as disease,
    placed.main_code_set as code_set,
    coalesce(placed.stay_code_set, placed.main_code_set) as stay_code_set,
    coalesce(placed.claim_code_set, placed.main_code_set) as claim_code_set,
    {% for column in as_given %}
        placed.{{ column }},
    {% endfor %}
    coalesce(placed.days_apart, 1) as days_apart,
    coalesce(placed.delay_days, 0) as delay_days,
    coalesce(lower(placed.stay_fields), 'all') as stay_fields,
    coalesce(lower(placed.claim_fields), 'first') as claim_fields,
    coalesce(lower(placed.pregnancy_records), 'all') as pregnancy_records,
    {% for column in ['claim_kinds', 'claims_as_stays'] %}
        {{ epimart.plain_list('lower(placed.' ~ column ~ ')') }} as {{ column }},
    {% endfor %}
    placed.library,
    placed.is_own,
    placed.is_default,
    case
        when settings.conditions is null then placed.is_default
        else {{ epimart.lists('settings.conditions', 'placed.condition') }}
            or coalesce({{ epimart.lists('settings.conditions', 'placed.library') }}, false)
    end as is_selected
from placed
cross join {{ ref('claims_settings') }} as settings
