{{ config(post_hook="{{ epimart.report_messages() }}") }}
{% set kinds = epimart.claim_kinds() %}

with definitions as (select * from {{ ref('stg_case_definitions') }}),

code_sets as (select * from {{ ref('stg_code_sets') }}),

comorbidities as (select * from {{ ref('stg_comorbidities') }}),

settings as (select * from {{ ref('claims_settings') }}),

evidence_sets as (
    {% for column, needed in [
        ('stay_code_set', 'stays_needed'), ('claim_code_set', 'claims_needed'), ('code_set', 'drugs_needed')
    ] %}
        select condition, {{ column }} as named_set, '{{ needed }}' as needed
        from definitions
        where {{ needed }} is not null
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

named_code_sets as (
    select 'case_definitions' as source, named_set from evidence_sets
    {% for column in ['pregnancy_code_set', 'voiding_code_set', 'undoing_code_set'] %}
        union all
        select 'case_definitions' as source, {{ column }} as named_set from definitions
    {% endfor %}
    {% for column in ['code_set', 'excluding_code_set'] %}
        union all
        select 'comorbidities' as source, {{ column }} as named_set from comorbidities
    {% endfor %}
),

codes as (
    select
        code_set,
        code_system,
        code_type,
        case when code_type = 'drug' then written_code else code_from end as code,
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
    where code_to <> code_from and code_system not in ('din', 'ndc')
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
    select source || ' names the code set ' || named_set || ', which has no rows. Add them to code_sets.' as message
    from named_code_sets
    where named_set not in (select code_sets.code_set from code_sets)
),

unfit_code_set as (
    select
        'case_definitions, ' || evidence_sets.condition || ': ' || evidence_sets.needed || ' is set, but the code set '
        || evidence_sets.named_set || case evidence_sets.needed
            when 'drugs_needed' then ' has no drug. Add rows in atc, din or ndc to code_sets.'
            else ' has only drugs. Add diagnoses to code_sets, or empty that column.'
        end as message
    from evidence_sets
    inner join code_sets on evidence_sets.named_set = code_sets.code_set
    group by evidence_sets.condition, evidence_sets.needed, evidence_sets.named_set
    having not bool_or((code_sets.code_type = 'drug') = (evidence_sets.needed = 'drugs_needed'))
),

bad_definition as (
    select
        'case_definitions, ' || condition || ': ' || case
            when minimum_age not between 0 and 85 then 'minimum_age must be from 0 to 85.'
            when maximum_age not between minimum_age and 84 then 'maximum_age must be from minimum_age to 84, or empty.'
            when coalesce(stays_needed, claims_needed, drugs_needed) is null
                then 'give stays_needed, claims_needed, drugs_needed or several of them.'
            when least(stays_needed, claims_needed, window_days) < 1
                then 'stays_needed, claims_needed and window_days must be 1 or more, or empty.'
            when least(drugs_needed, days_apart, reference_years) < 1
                then 'drugs_needed, days_apart and reference_years must be 1 or more, or empty.'
            when delay_days not between 0 and 36500 or greatest(days_apart, reference_years) > 36500
                then 'delay_days must be from 0 to 36500, and days_apart and reference_years at most that.'
            when days_apart > 1
                and (greatest(stays_needed, claims_needed, drugs_needed) - 1) * cast(days_apart as bigint) > window_days
                then 'so many records, days_apart from each other, do not fit in window_days. Change one of the three.'
            when reference_years is not null and (delay_days > 0 or undoing_code_set is not null)
                then 'with reference_years each year is judged anew, so leave out delay_days and undoing_code_set.'
            when not ({{ epimart.is_written_as(
                "concat_ws(';', 'other', claim_kinds, claims_as_stays) || ';'", '((' ~ kinds | join('|') ~ ');)+'
            ) }}) then 'claim_kinds and claims_as_stays must be among {{ kinds | join(', ') }}.'
            when claims_as_stays is not null and stays_needed is distinct from 1
                then 'claims_as_stays needs a stays_needed of 1, since claims do not show where a stay ends.'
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
            when code_type = 'procedure' and code_system not in ('cci', 'ccp', 'icd9_procedure', 'icd10pcs', 'other')
                then 'code_system must be icd9, icd10, snomed, text, cci, ccp, icd9_procedure, icd10pcs, other, atc, '
                    || 'din or ndc.'
            when code_type = 'text' then null
            when code_system in ('din', 'ndc') and is_range then 'give one DIN or NDC a row, with no code_to.'
            when code_system = 'din' and not ({{ epimart.is_written_as('code', '[0-9]{1,8}') }})
                then 'a DIN has 8 digits. Check the code and its code_system.'
            when code_system = 'ndc'
                then case
                    when not ({{ epimart.is_written_as('code', '[0-9]{11}|[0-9]{4,5}-[0-9]{3,4}(-[0-9]{1,2})?') }})
                        then 'write an NDC with all 11 digits or with its hyphens, since a lost zero has no known place.'
                end
            when code_system = 'atc'
                and not ({{ epimart.is_written_as('code', '[A-Z]([0-9]{2}([A-Z]|[A-Z]{2}([0-9]{2})?)?)?') }})
                then 'atc has no such code. Write a whole level, such as A10 or A10BA02.'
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

bad_limit as (
    select
        'code_sets, ' || code_set || ', ' || code_from || ': ' || case
            when only_whole and code_from <> code_to then 'only_whole takes one code a row, and no range.'
            when only_from_year > only_to_year or least(only_from_year, only_to_year) < 1800
                or greatest(only_from_year, only_to_year) > 2999
                then 'only_from_year and only_to_year must be years such as 2015, in that order.'
            when only_from_age not between 0 and 115 then 'only_from_age must be from 0 to 115.'
        end as message
    from code_sets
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
{{ epimart.finding('unfit_code_set', 'error') }}
union all
{{ epimart.finding('bad_definition', 'error', where='message is not null') }}
union all
{{ epimart.finding('bad_code', 'error', where='message is not null') }}
union all
{{ epimart.finding('bad_limit', 'error', where='message is not null') }}
union all
{{ epimart.finding('years_backward', 'error') }}
