-- What a hub compares: all that decides who is a case or what is a comorbidity, and no name or spelling.
{% set entry = "code_system || ':' || code_from || ':' || coalesce(code_to, code_from)" %}
{% set limited_entry %}
    concat_ws(
        ':', {{ entry }}, case when only_whole then 'whole' end
        {%- for limit in epimart.code_limits() %}, '{{ limit }}=' || cast({{ limit }} as string){% endfor %}
    )
{% endset %}

with shipped as (
    select distinct {{ epimart.sorted_list(entry) }} as codes  -- noqa: AM01
    from {{ ref('code_sets') }}
    group by code_set
),

in_use as (
    select
        code_set,
        {{ epimart.sorted_list(limited_entry) }} as codes,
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
),

definitions as (
    select
        *,
        case
            when stays_needed is not null then stay_code_set
            when claims_needed is not null then claim_code_set
            else code_set
        end as first_code_set
    from {{ ref('stg_case_definitions') }}
),

own_people as (select count(*) > 0 as are_some from (select 1 as one from {{ ref('stg_registry') }} limit 1) as found)

-- A site may have its own rule under a library's name, so a hub holds it to the library's only if it runs that itself.
select
    case
        when definitions.is_default or definitions.is_selected and own_people.are_some then 'condition' else 'library'
    end as kind,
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
            coalesce(cast(definitions.{{ column }} as string), ''),
        {% endfor %}
        -- Each of the rest is left out unless it is set, so that stored submissions keep their hashes.
        {% for column in ['maximum_age', 'drugs_needed', 'reference_years', 'claim_kinds', 'claims_as_stays'] %}
            '{{ column }}=' || cast(definitions.{{ column }} as string),
        {% endfor %}
        'days_apart=' || cast(nullif(definitions.days_apart, 1) as string),
        'delay_days=' || cast(nullif(definitions.delay_days, 0) as string),
        'claims=' || nullif(claims.codes, evidence.codes),
        'drugs=' || nullif(drugs.codes, evidence.codes),
        'voiding=' || voiding.codes,
        'undoing=' || undoing.codes
    )) as definition_hash
from definitions
cross join own_people
inner join code_sets as evidence on definitions.first_code_set = evidence.code_set
left join code_sets as claims on definitions.claim_code_set = claims.code_set and definitions.claims_needed > 0
left join code_sets as drugs on definitions.code_set = drugs.code_set and definitions.drugs_needed > 0
{% for role in ['pregnancy', 'voiding', 'undoing'] %}
    left join code_sets as {{ role }} on definitions.{{ role }}_code_set = {{ role }}.code_set
{% endfor %}
union all
select
    'measure' as kind,
    comorbidities.measure as name,
    'md5:' || md5(counted.codes || '|' || coalesce(excluding.codes, '')) as definition_hash
from {{ ref('stg_comorbidities') }} as comorbidities
inner join code_sets as counted on comorbidities.code_set = counted.code_set
left join code_sets as excluding on comorbidities.excluding_code_set = excluding.code_set
