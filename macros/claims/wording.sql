{# A definition in words, for claims_definitions. These run on DuckDB alone. #}

{% macro one_of(list) -%}
    regexp_replace(array_to_string({{ list }}, ', '), ', ([^,]*)$', ' or \1')
{%- endmacro %}

{% macro dotted(code) -%}
    case
        when code_system in ('icd9', 'icd10')
            then regexp_replace({{ code }}, if(code_system = 'icd9', '^(E...|[^E]..)(.)', '^(...)(.)'), '\1.\2')
        else {{ code }}
    end
{%- endmacro %}

{# One row per code set, with its `drugs`, the `diagnoses` that a claim can have, and the `codes` that a stay can.
   A list of more than a dozen is given by its length. #}
{% macro code_lists_in_words() -%}
    with entries as (
        select distinct
            code_set,
            code_type,
            code_system,
            {{ epimart.dotted('code_from') }} || if(code_to = code_from, '', ' to ' || {{ epimart.dotted('code_to') }})
                as entry,
            only_whole,
            concat(
                ' of type ' || {{ epimart.one_of("string_split(only_of_types, ';')") }}, ' from age ' || only_from_age,
                ' in ' || only_in_jurisdiction, ' from ' || only_from_year, ' up to ' || only_to_year
            ) as limits
        from {{ ref('stg_code_sets') }}
    ),

    systems as (
        select
            code_set,
            code_type,
            limits,
            code_system,
            concat_ws(' ', if(count(*) > 12 or code_type = 'text', count(*), null), case
                when code_system = 'text' then 'diagnosis text' || if(count(*) > 1, 's', '')
                when code_system = 'icd9_procedure' then 'ICD-9-CM procedure'
                when code_system = 'icd10pcs' then 'ICD-10-PCS'
                when code_system = 'snomed' then 'SNOMED CT'
                when code_system = 'other' then 'other procedure'
                else replace(upper(code_system), 'ICD', 'ICD-')
            end, case
                when code_type = 'text' then null
                when count(*) > 12 then 'codes'
                else array_to_string(list_sort(list(entry)), ', ')
            end, if(bool_and(only_whole), 'matched whole', null)) || limits as words
        from entries
        group by code_set, code_type, limits, code_system
    )

    select
        code_set,
        {% for name, types in [
            ('codes', "'diagnosis', 'procedure'"), ('diagnoses', "'diagnosis', 'text'"), ('drugs', "'drug'")
        ] %}
            string_agg(words, '; ' order by code_type, limits, code_system not like 'icd9%', code_system)
                filter (where code_type in ({{ types }})) as {{ name }}{{ ',' if not loop.last }}
        {% endfor %}
    from systems
    group by code_set
{%- endmacro %}

{% macro kinds_in_words(kinds) -%}
    {{ epimart.one_of("string_split(replace(" ~ kinds ~ ", '_', ' '), ';')") }}
{%- endmacro %}

{# Such as `3 claims at least 30 days apart within 730 days`. NULL if none is needed. #}
{% macro run_in_words(needed, noun) -%}
    definitions.{{ needed }} || ' ' || {{ noun }} || if(definitions.{{ needed }} = 1, '', concat(
        's',
        if(definitions.days_apart = 1, ' on different days', ' at least ' || definitions.days_apart || ' days apart'),
        ' within ' || definitions.window_days || ' days'
    ))
{%- endmacro %}

{% macro fields_in_words(fields) -%}
    if(definitions.{{ fields }} = 'all', ' in any field', ' in the first field')
{%- endmacro %}

{# Of `definitions`, with its code lists joined as stays, claims, drugs, voiding and undoing. #}
{% macro rule_in_words() -%}
    concat(
        'A person',
        case
            when definitions.maximum_age is not null
                then ' aged ' || definitions.minimum_age || ' to ' || definitions.maximum_age
            when definitions.minimum_age > 0 then ' aged ' || definitions.minimum_age || ' or over'
        end,
        case
            when definitions.reference_years = 1 then ' is a case in each year in which they have '
            when definitions.reference_years > 1
                then ' is a case in each year in which the last ' || definitions.reference_years || ' years have '
            when definitions.delay_days > 0 then ' is a case from ' || definitions.delay_days || ' days after '
            else ' is a case after '
        end,
        concat_ws(
            ', or ',
            {{ epimart.run_in_words('stays_needed', "'hospital stay'") }}
            || coalesce(' or ' || {{ epimart.kinds_in_words('definitions.claims_as_stays') }} || ' claim', '')
            || ' with a code' || {{ epimart.fields_in_words('stay_fields') }} || coalesce(' (' || stays.codes || ')', ''),
            {{ epimart.run_in_words(
                'claims_needed', "concat(" ~ epimart.kinds_in_words('definitions.claim_kinds') ~ " || ' ', 'claim')"
            ) }} || case
                when definitions.stays_needed > 0 and claims.diagnoses = stays.codes
                    then ' with such a code' || {{ epimart.fields_in_words('claim_fields') }}
                else ' with a code' || {{ epimart.fields_in_words('claim_fields') }}
                    || coalesce(' (' || claims.diagnoses || ')', '')
            end,
            {{ epimart.run_in_words('drugs_needed', "'dispensing'") }} || ' with a drug code (' || drugs.drugs || ')'
        ),
        '; a record does not count if it also has a voiding code ('
        || nullif(concat_ws('; ', voiding.codes, voiding.drugs), '') || ')',
        if(definitions.pregnancy_code_set is null, '', concat(
            '; a woman''s records do not count from ', definitions.pregnancy_days_before, ' days before to ',
            definitions.pregnancy_days_after, ' days after a ',
            case definitions.pregnancy_records when 'stays' then 'stay' when 'claims' then 'claim' else 'claim or stay' end,
            ' for pregnancy', ' from age ' || definitions.pregnancy_age_from,
            if(definitions.pregnancy_age_from is null, ' up to age ', ' to ') || definitions.pregnancy_age_to
        )),
        '; 2 later claims on different days' || coalesce(' within ' || definitions.window_days || ' days', '')
        || ' for one other diagnosis (' || undoing.diagnoses || ') undo the case',
        '.'
    )
{%- endmacro %}
