with code_sets as (select distinct code_set, code_type, code_system from {{ ref('stg_code_sets') }}),

rules as (select * from {{ ref('int_case_rules') }}),

comorbidities as (select * from {{ ref('stg_comorbidities') }}),

systems as (select * from {{ ref('int_code_systems') }}),

uses as (
    select condition as name, code_set, input_table, true as is_evidence from rules where needed > 0
    union all
    select condition as name, pregnancy_code_set, input_table, false as is_evidence from rules
    union all
    select measure as name, code_set, 'hospital_stays' as input_table, true as is_evidence from comorbidities
    union all
    select measure as name, excluding_code_set, 'hospital_stays' as input_table, false as is_evidence from comorbidities
),

-- A set with diagnoses stands on them, and its procedures only add to it.
kinds as (
    select
        code_set,
        code_type,
        code_type = min(code_type) over (partition by code_set) as is_main
    from code_sets
    where code_type <> 'text'
    group by code_set, code_type
),

judged as (
    select
        uses.name,
        uses.code_set,
        uses.is_evidence and kinds.is_main as is_essential,
        systems.*,
        count(code_sets.code_set) = 0
        -- The source finds dialysis in ICD-10 stays by its diagnoses, and so has no CCI list for it.
        and not (uses.code_set = 'comorbid_chronic_kidney_disease' and systems.code_system = 'cci')
        and systems.code_system <> 'icd' as is_unlisted
    from uses
    inner join kinds on uses.code_set = kinds.code_set
    inner join systems on uses.input_table = systems.input_table and kinds.code_type = systems.code_type
    left join code_sets
        on uses.code_set = code_sets.code_set
            and {{ epimart.is_of_system('systems.code_system', 'code_sets.code_system') }}
    group by
        uses.name, uses.code_set, uses.is_evidence, kinds.is_main, systems.jurisdiction, systems.input_table,
        systems.year, systems.code_type, systems.code_system, systems.records
),

shares as (
    select
        *,
        sum(records) over in_table as table_records,
        sum(case when is_unlisted then records else 0 end) over in_table as unlisted_records,
        bool_and(is_unlisted) over (partition by name, is_essential, jurisdiction, year) as is_all_unlisted
    from judged
    window in_table as (partition by name, code_set, is_essential, jurisdiction, year, input_table, code_type)
)

-- A few odd codes are in every extract. A small table can be of one system by chance, so there all records must be.
select
    name,
    code_set,
    jurisdiction,
    year,
    input_table,
    code_type,
    code_system,
    is_essential,
    is_essential and (is_all_unlisted or table_records >= 100 and unlisted_records > table_records * 2 / 3)
        as is_left_out
from shares
where is_unlisted and unlisted_records >= table_records / 50
