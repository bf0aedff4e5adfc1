{{ config(enabled=epimart.is_layout('omop'), materialized='table') }}

{# Each table's prefix for its columns, and the stem of its date. #}
{% set tables = {
    'condition_occurrence': ['condition', 'condition_start_date'],
    'procedure_occurrence': ['procedure', 'procedure_date'],
    'observation': ['observation', 'observation_date'],
    'measurement': ['measurement', 'measurement_date'],
} %}
{% set hcpcs = '[A-CEGHJ-MP-V]\d{4}' %}

-- Every condition and procedure, and the diagnoses that a conversion has put in other domains' tables.
with records as (
    {% for table, (prefix, date) in tables.items() %}
        {% set is_condition = prefix == 'condition' %}
        select
            '{{ table }}' as cdm_table,
            person_id,
            visit_occurrence_id,
            coalesce({{ date }}, {{ date }}time) as record_date,
            {{ prefix }}_source_value as source_value,
            {{ epimart.omop_concept(prefix ~ '_source_concept_id') }} as source_concept,
            {{ epimart.omop_concept(prefix ~ '_type_concept_id') }} as type_concept,
            {{ epimart.omop_concept('condition_status_concept_id' if is_condition else 'null') }} as status_concept,
            lower({{ 'condition_status_source_value' if is_condition else 'null' }}) as status_words,
            -- The two concepts of family history.
            {{ epimart.omop_concept('observation_concept_id' if prefix == 'observation' else 'null') }}
            in (4167217, 4210989) as is_of_family,
            {{ epimart.omop_problem('record_date', date) }} as problem,
            _file
        from {{ epimart.layout_table('omop', table) }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

concepts as (
    select
        {{ epimart.omop_concept('concept_id') }} as concept,
        min(concept_code) as concept_code,
        min(case
            when vocabulary_id = 'ICD9Proc' then 'icd9_procedure'
            when vocabulary_id = 'ICD10PCS' then 'icd10pcs'
            when vocabulary_id like 'ICD9CM%' then 'icd9'
            when regexp_matches(vocabulary_id, '^(ICD10|CIM10|KCD)') then 'icd10'
            -- A site's own vocabularies, from two billion up, may well hold ICD or CCI codes.
            when {{ epimart.omop_concept('concept_id') }} between 1 and 1999999999 then 'other'
        end) as vocabulary
    from {{ epimart.layout_table('omop', 'concept') }}
    group by all
),

-- The procedures of OPCS-4 look just like the diagnoses of ICD-10, of which only three chapters hold procedures.
procedure_shapes as (
    select
        count(*) filter (where regexp_full_match(source_value, '[A-NP-UW-Y]\d\d\.?\d'))
        > count(*) filter (where regexp_full_match(source_value, '[OVZ]\d\d\.?\d')) as is_opcs
    from records
    where cdm_table = 'procedure_occurrence'
),

named as (
    select
        records.*,
        upper(case
            when concepts.vocabulary <> 'other' then coalesce(concepts.concept_code, records.source_value)
            else records.source_value
        end) as code,
        case
            when concepts.vocabulary <> 'other' then concepts.vocabulary
            -- Some conversions repeat the standard concept here, which says nothing of the source value.
            when replace(concepts.concept_code, '.', '') = replace(records.source_value, '.', '')
                then concepts.vocabulary
            -- OHDSI's block of ids for ICD-9-CM diagnoses.
            when records.source_concept between 44819300 and 44837999 then 'icd9'
        end as vocabulary
    from records
    left join concepts on records.source_concept = concepts.concept
),

judged as (
    select
        named.*,
        {{ epimart.diagnosis_shape('named.code') }} as shape,
        shape like 'icd%' as has_icd_shape,
        has_icd_shape and coalesce(
            case
                when named.is_of_family and named.code[1] not in ('V', 'Z') then false
                when named.vocabulary is not null then named.vocabulary in ('icd9', 'icd10')
                when named.cdm_table = 'condition_occurrence' then true
                -- Elsewhere 25000 may be CPT's, 250 a DRG, E1130 a wheelchair and E10 an allergen.
                when regexp_full_match(named.code, '\d+|{{ hcpcs }}') then false
                when named.cdm_table = 'procedure_occurrence'
                    then regexp_matches(named.code, '^[OVZ0-9]') and not shapes.is_opcs
                else named.cdm_table = 'observation' or regexp_matches(named.code, '^[VZ]|\.')
            end,
            false
        ) as is_icd
    from named
    cross join procedure_shapes as shapes
)

select
    judged.cdm_table,
    judged.person_id,
    judged.visit_occurrence_id,
    judged.record_date,
    judged.source_value,
    judged.code,
    judged.is_icd,
    judged.vocabulary,
    judged.shape,
    judged.type_concept,
    coalesce(
        settings.omop_condition_types is null
        or list_contains(settings.omop_condition_types, cast(judged.type_concept as text)),
        false
    ) as is_chosen_type,
    -- A mark of secondary overrules any other. 3 is no mark.
    case
        when 4 in ({{ epimart.omop_rank('judged.status_concept') }}, {{ epimart.omop_rank('judged.type_concept') }})
            or judged.status_words like 'secondary%' then 4
        when regexp_matches(judged.status_words, '^(primary|principal)') then 1
        else least({{ epimart.omop_rank('judged.status_concept') }}, {{ epimart.omop_rank('judged.type_concept') }}, 3)
    end as diagnosis_rank,
    judged.problem as _problem,
    judged._file
from judged
cross join {{ ref('omop_settings') }} as settings
where
    judged.is_icd
    or judged.cdm_table in ('condition_occurrence', 'procedure_occurrence')
    or judged.cdm_table = 'observation' and judged.has_icd_shape and judged.vocabulary is distinct from 'other'
