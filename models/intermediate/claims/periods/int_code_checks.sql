{{ config(post_hook="{{ epimart.report_messages() }}") }}

with unlisted as (
    select unlisted.*
    from {{ ref('int_unlisted_systems') }} as unlisted
    inner join {{ ref('int_collection_years') }} as years
        on unlisted.jurisdiction = years.jurisdiction and unlisted.year = years.year
),

system_names as (
    select system_names.code_system, system_names.name from (
        values
        ('snomed', 'SNOMED CT or other long numbers'),
        ('unknown', 'no system that their shape or column shows'),
        ('icd9_or_ccp', 'icd9_procedure or ccp')
    ) as system_names (code_system, name)
),

listed_systems as (select distinct code_system from {{ ref('stg_code_sets') }}),

tables as (
    select
        systems.input_table,
        sum(systems.records) as records,
        sum(systems.records) filter (
            where systems.code_system in ('snomed', 'unknown') and listed_systems.code_system is null
        ) as foreign_records
    from {{ ref('int_code_systems') }} as systems
    left join listed_systems on systems.code_system = listed_systems.code_system
    where systems.code_type = 'diagnosis'
    group by systems.input_table
),

examples as (
    select
        min(code) filter (where on_claims > 0) as on_claims,
        min(code) filter (where on_stays > 0) as on_stays
    from {{ ref('int_distinct_codes') }}
    where code_type = 'diagnosis' and shape not like 'icd%'
),

not_icd_codes as (
    select
        tables.input_table || ': ' || cast(tables.foreign_records as string) || ' of ' || cast(tables.records as string)
        || ' first diagnoses are not ICD codes' || coalesce(
            ', such as '
            || case tables.input_table when 'hospital_stays' then examples.on_stays else examples.on_claims end,
            ''
        ) || ', and no code set lists their system. Export ICD codes, translate them in column_map, or list SNOMED CT '
        || 'codes in code_sets with the code_system snomed. With max_unusable_share 1 the build goes on.' as message
    from tables
    cross join examples
    cross join {{ ref('settings') }} as settings
    where tables.foreign_records >= greatest(5, 0.9 * tables.records) and settings.max_unusable_share < 1
),

unlisted_system as (
    select
        unlisted.input_table || ' of ' || unlisted.jurisdiction || ' has ' || unlisted.code_type || ' codes in '
        || coalesce(system_names.name, unlisted.code_system) || ' (' || cast(min(unlisted.year) as string) || ' to '
        || cast(max(unlisted.year) as string) || '), for which there is no list in '
        || {{ epimart.sorted_list('unlisted.code_set') }} || '. '
        || case when unlisted.is_left_out then 'Those years go without ' else 'Such codes do not count toward ' end
        || {{ epimart.sorted_list('unlisted.name') }} || '. Add the lists to code_sets, or name the right system in '
        || case unlisted.code_type when 'diagnosis' then 'code' else unlisted.code_type end || '_system.' as message
    from unlisted
    left join system_names on unlisted.code_system = system_names.code_system
    group by
        unlisted.input_table, unlisted.jurisdiction, unlisted.code_type, unlisted.code_system, system_names.name,
        unlisted.is_left_out
)

{{ epimart.finding('not_icd_codes', 'error') }}
union all
{{ epimart.finding('unlisted_system', 'warning') }}
