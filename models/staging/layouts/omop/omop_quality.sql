{{ config(enabled=var('input_layout', 'epimart') == 'omop', materialized='table') }}

-- The CDM's rows that become no row of the registry, claims or stays, and what was assumed, in data_quality's form.
with outcomes as (
    select 'person' as input_table, 'repeated row' as check_name, row_count - 1 as row_count, 'set aside' as action, _file
    from {{ ref('omop_people') }}
    union all
    select 'person', 'impossible month or day of birth: read as empty', 1, 'kept', _file
    from {{ ref('omop_people') }}
    where has_bad_part
    union all
    select
        'death',
        if(has_several_dates, 'several death dates: took the latest', 'repeated row'),
        greatest(row_count - 1, cast(has_several_dates as integer)),
        'set aside',
        _file
    from {{ ref('omop_deaths') }}
    union all
    select 'death', 'all on one day of the month: read as known by month', 1, 'kept', _file
    from {{ ref('omop_deaths') }}
    where death_precision is not null
    union all
    select 'visit_occurrence', 'repeated row', row_count - 1, 'set aside', _file
    from {{ ref('omop_visits') }}
    union all
    select
        'procedure_occurrence',
        if(stay_id is null, 'not in a stay', 'not in ICD-9-CM, ICD-10-PCS or CCI'),
        1,
        'set aside',
        _file
    from {{ ref('omop_procedures') }}
    where stay_id is null or procedure_system is null
    union all
    select cdm_table, 'type not in omop_condition_types', 1, 'set aside', _file
    from {{ ref('omop_codes') }}
    where not is_chosen_type and (is_icd or cdm_table = 'condition_occurrence')
    union all
    select cdm_table, 'ICD code: read as a diagnosis', 1, 'kept', _file
    from {{ ref('omop_codes') }}
    where is_chosen_type and is_icd and cdm_table <> 'condition_occurrence'
    union all
    select cdm_table, 'family history, or not surely an ICD code', 1, 'set aside', _file
    from {{ ref('omop_codes') }}
    where not is_icd and cdm_table = 'observation'
)

select
    input_table,
    check_name,
    cast(sum(row_count) as bigint) as row_count,
    action,
    min(_file) as example_location
from outcomes
where outcomes.row_count > 0
group by input_table, check_name, action
