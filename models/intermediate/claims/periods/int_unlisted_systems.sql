with code_sets as (select distinct code_set, code_type, code_system from {{ ref('stg_code_sets') }}),

rules as (select * from {{ ref('int_case_rules') }}),

comorbidities as (select * from {{ ref('stg_comorbidities') }}),

systems as (select * from {{ ref('int_code_systems') }}),

uses as (
    select condition as name, code_set, input_table, 'evidence' as role from rules where needed > 0
    {% for role in ['pregnancy', 'voiding', 'undoing'] %}
        union all
        select condition as name, {{ role }}_code_set, input_table, '{{ role }}' as role from rules
    {% endfor %}
    {% for column, role in [('code_set', 'evidence'), ('excluding_code_set', 'excluding')] %}
        union all
        select measure as name, {{ column }}, 'hospital_stays' as input_table, '{{ role }}' as role from comorbidities
    {% endfor %}
),

diagnosed as (select distinct name from uses where role = 'evidence' and input_table <> 'drug_claims'),

-- A set with diagnoses stands on them, and its procedures only add to it.
kinds as (
    select
        code_set,
        code_type,
        code_type = min(code_type) over (partition by code_set, code_type = 'drug') as is_main
    from code_sets
    where code_type <> 'text'
    group by code_set, code_type
),

judged as (
    select
        uses.name,
        uses.code_set,
        uses.role,
        uses.role = 'evidence' and kinds.is_main as is_essential,
        -- So do drugs, unless a rule has nothing else.
        uses.role = 'evidence' and kinds.is_main and (kinds.code_type <> 'drug' or diagnosed.name is null) as is_needed,
        systems.*,
        count(code_sets.code_set) = 0
        -- The source finds dialysis in ICD-10 stays by its diagnoses, and so has no CCI list for it.
        and not (uses.code_set = 'comorbid_chronic_kidney_disease' and systems.code_system = 'cci')
        and systems.code_system <> 'icd' as is_unlisted
    from uses
    inner join kinds on uses.code_set = kinds.code_set
    inner join systems on uses.input_table = systems.input_table and kinds.code_type = systems.code_type
    left join diagnosed on uses.name = diagnosed.name
    left join code_sets
        on uses.code_set = code_sets.code_set
            and {{ epimart.is_of_system('systems.code_system', 'code_sets.code_system') }}
    group by
        uses.name, uses.code_set, uses.role, kinds.is_main, kinds.code_type, diagnosed.name,
        systems.jurisdiction, systems.input_table, systems.year, systems.code_type, systems.code_system, systems.records
),

shares as (
    select
        *,
        sum(records) over in_table as table_records,
        sum(case when is_unlisted then records else 0 end) over in_table as unlisted_records,
        bool_and(is_unlisted) over (partition by name, is_needed, jurisdiction, year) as is_all_unlisted,
        -- Codes that are no evidence need no voiding.
        role = 'voiding' and bool_or(is_essential and is_unlisted) over (
            partition by name, jurisdiction, year, input_table, code_system
        ) as is_moot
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
    is_needed and (is_all_unlisted or table_records >= 100 and unlisted_records > table_records * 2 / 3)
        as is_left_out
from shares
where is_unlisted and not is_moot and unlisted_records >= table_records / 50
