-- What a hub compares: all that decides who is a case or what is a comorbidity, and no name or spelling.
{% set entry = "code_system || ':' || code_from || ':' || coalesce(code_to, code_from)" %}

with shipped as (
    select distinct {{ epimart.sorted_list(entry) }} as codes  -- noqa: AM01
    from {{ ref('code_sets') }}
    group by code_set
),

in_use as (
    select
        code_set,
        {{ epimart.sorted_list(entry) }} as codes,
        {{ epimart.sorted_list("case when code_system <> 'icd10pcs' then " ~ entry ~ " end") }} as codes_but_pcs
    from {{ ref('stg_code_sets') }}
    group by code_set
),

-- A shipped set's ICD-10-PCS rows only translate its ICD-9-CM ones, and stored submissions were hashed without them.
code_sets as (
    select
        in_use.code_set,
        case when shipped.codes is null then in_use.codes else in_use.codes_but_pcs end as codes
    from in_use
    left join shipped on in_use.codes = shipped.codes
)

select
    'condition' as kind,
    definitions.condition as name,
    'md5:' || md5(concat_ws(
        '|',
        evidence.codes,
        coalesce(pregnancy.codes, ''),
        {% for column in [
            'minimum_age', 'stays_needed', 'claims_needed', 'window_days', 'stay_fields', 'claim_fields',
            'pregnancy_records', 'pregnancy_days_before', 'pregnancy_days_after', 'pregnancy_age_from',
            'pregnancy_age_to'
        ] %}
            coalesce(cast(definitions.{{ column }} as string), ''){{ ',' if not loop.last }}
        {% endfor %}
    )) as definition_hash
from {{ ref('stg_case_definitions') }} as definitions
inner join code_sets as evidence on definitions.code_set = evidence.code_set
left join code_sets as pregnancy on definitions.pregnancy_code_set = pregnancy.code_set
union all
select
    'measure' as kind,
    comorbidities.measure as name,
    'md5:' || md5(counted.codes || '|' || coalesce(excluding.codes, '')) as definition_hash
from {{ ref('stg_comorbidities') }} as comorbidities
inner join code_sets as counted on comorbidities.code_set = counted.code_set
left join code_sets as excluding on comorbidities.excluding_code_set = excluding.code_set
