{{ config(materialized=epimart.view_on_duckdb()) }}

with uses as (
    {% for role in ['pregnancy', 'voiding', 'undoing'] %}
        select *, '{{ role }}' as role, {{ role }}_code_set as used_set from {{ ref('int_case_rules') }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

-- The records that bear on others, or on a case.
context as (
    select
        records.person_key,
        uses.condition,
        uses.condition_key,
        uses.role,
        records.record_date,
        records.age,
        records.kind,
        records.record_key,
        records.code,
        records.listed_code,
        records.record_date - uses.pregnancy_days_before as first_day,
        records.record_date + uses.pregnancy_days_after as last_day,
        coalesce(records.problem, case
            when uses.role = 'undoing' and not (records.is_first_field or uses.uses_all_fields)
                then 'not the first diagnosis'
            when uses.role <> 'pregnancy' then null
            when not records.is_female then 'not a woman'
            when records.age < uses.pregnancy_age_from or records.age > uses.pregnancy_age_to
                then 'outside the ages of pregnancy'
        end) as problem
    from {{ ref('int_coded_records') }} as records
    inner join uses on records.code_set = uses.used_set and records.kind = uses.kind
    where records.is_context
),

pregnancies as (
    select distinct person_key, condition_key, first_day, last_day from context where role = 'pregnancy' and problem is null
),

voided as (
    select distinct person_key, condition_key, record_date, record_key
    from context
    where role = 'voiding' and problem is null
)

select
    records.person_key,
    rules.condition,
    rules.rule_key,
    'evidence' as role,
    records.record_date,
    records.episode_start,
    records.age,
    records.kind,
    records.code,
    cast(null as string) as listed_code,
    rules.is_chained,
    coalesce(records.problem, case
        when rules.needed is null then 'this kind of record does not count'
        when not (records.is_first_field or rules.uses_all_fields) then 'not the first diagnosis'
        when records.age < rules.minimum_age then 'below the minimum age'
        when records.age > rules.maximum_age then 'above the maximum age'
        when voided.person_key is not null then 'voided by another code on the record'
        when pregnancies.person_key is not null then 'near a pregnancy'
    end) as problem
from {{ ref('int_coded_records') }} as records
inner join {{ ref('int_case_rules') }} as rules on records.code_set = rules.code_set and records.kind = rules.kind
left join voided
    on records.person_key = voided.person_key and rules.condition_key = voided.condition_key
        and records.record_date = voided.record_date and records.record_key = voided.record_key
left join pregnancies
    on records.person_key = pregnancies.person_key and rules.condition_key = pregnancies.condition_key
        and records.record_date between pregnancies.first_day and pregnancies.last_day
union all
select
    person_key,
    condition,
    4 * condition_key as rule_key,
    role,
    record_date,
    record_date as episode_start,
    age,
    kind,
    code,
    listed_code,
    false as is_chained,
    problem
from context
