{{ config(post_hook="{{ epimart.report_messages() }}") }}

with definitions as (select * from {{ ref('stg_case_definitions') }}),

code_sets as (select * from {{ ref('stg_code_sets') }}),

comorbidities as (select * from {{ ref('stg_comorbidities') }}),

settings as (select * from {{ ref('claims_settings') }}),

named_code_sets as (
    select
        'case_definitions' as source,
        code_set
    from definitions
    union all
    select
        'case_definitions' as source,
        pregnancy_code_set as code_set
    from definitions
    union all
    select
        'comorbidities' as source,
        code_set
    from comorbidities
    union all
    select
        'comorbidities' as source,
        excluding_code_set as code_set
    from comorbidities
),

codes as (
    select
        code_set,
        code_system,
        code_type,
        code_from as code,
        left(code_from, length(code_to)) > code_to as is_backward,
        code_from <> code_to as is_range
    from code_sets
    union all
    select
        code_set,
        code_system,
        code_type,
        code_to as code,
        false as is_backward,
        false as is_range
    from code_sets
),

row_names as (
    select
        'case_definitions' as source,
        condition as name
    from definitions
    union all
    select
        'comorbidities' as source,
        measure as name
    from comorbidities
    union all
    select
        'jurisdictions' as source,
        jurisdiction as name
    from {{ ref('stg_jurisdictions') }}
),

repeated_name as (
    select source || ' has more than one row for ' || name || '. Keep one.' as message
    from row_names
    group by source, name
    having count(*) > 1
),

empty_code_set as (
    select source || ' names the code set ' || code_set || ', which has no rows. Add them to code_sets.' as message
    from named_code_sets
    where code_set not in (select code_sets.code_set from code_sets)
),

bad_definition as (
    select
        'case_definitions, ' || condition || ': ' || case
            when minimum_age not between 0 and 85 then 'minimum_age must be from 0 to 85.'
            when coalesce(stays_needed, claims_needed) is null then 'give stays_needed, claims_needed or both.'
            when least(stays_needed, claims_needed, window_days) < 1
                then 'stays_needed, claims_needed and window_days must be 1 or more, or empty.'
            when stay_fields not in ('first', 'all') or claim_fields not in ('first', 'all')
                then 'stay_fields and claim_fields must be first or all.'
            when pregnancy_records not in ('all', 'stays', 'claims')
                then 'pregnancy_records must be all, stays or claims.'
            when pregnancy_code_set is not null
                and not coalesce(pregnancy_days_before >= 0 and pregnancy_days_after >= 0, false)
                then 'a pregnancy exclusion needs pregnancy_days_before and pregnancy_days_after, of 0 or more.'
        end as message
    from definitions
),

bad_code as (
    select
        'code_sets, ' || code_set || ', ' || code || ': ' || case
            when code_system not in (
                    'icd9', 'icd10', 'snomed', 'text', 'cci', 'ccp', 'icd9_procedure', 'icd10pcs', 'other'
                ) then 'code_system must be icd9, icd10, snomed, text, cci, ccp, icd9_procedure, icd10pcs or other.'
            when code_type = 'text' then null
            -- Papers write 250.x and E11.x, which would match nothing. ICD-10-CM has a real X, later in a code.
            when regexp_extract(code, '[0-9A-Z]+', 0) <> code or code = ''
                or code_type = 'diagnosis' and regexp_extract(code, '^.{1,3}X+$', 0) <> '' and length(code) < 6
                then 'give one code a row, with no wildcard, and the ends of a range in code_from and code_to.'
            when code_system = 'icd9' and regexp_extract(code, '^(V|E[089]|[0-9])[0-9]*|^E', 0) <> code
                or code_system = 'icd10' and left(code, 1) < 'A'
                then code_system || ' has no such code. Check the code and its code_system.'
            when code_system = 'snomed' and (is_range or regexp_extract(code, '[1-9][0-9]{5,17}', 0) <> code)
                then 'a SNOMED CT code has 6 to 18 digits, and is matched whole. Give one a row, with no code_to.'
            when is_backward then 'the range runs backward. Swap its ends.'
        end as message
    from codes
),

years_backward as (
    select 'The setting first_year is after last_year. Correct one of them.' as message
    from settings
    where first_year > last_year
)

{{ epimart.finding('repeated_name', 'error') }}
union all
{{ epimart.finding('empty_code_set', 'error') }}
union all
{{ epimart.finding('bad_definition', 'error', where='message is not null') }}
union all
{{ epimart.finding('bad_code', 'error', where='message is not null') }}
union all
{{ epimart.finding('years_backward', 'error') }}
