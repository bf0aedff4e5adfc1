with tallies as (select * from {{ ref('int_record_tallies') }}),

records as (
    select
        tallies.*,
        tallies.year < settings.first_year or tallies.year > settings.last_year as is_left_out_by_setting,
        case
            when coalesce(tallies.problem, 'not insured') = 'not insured'
                and tallies.year not between periods.first_year and periods.last_year then 'outside the period'
            else tallies.problem
        end as reason
    from tallies
    cross join {{ ref('claims_settings') }} as settings
    left join {{ ref('int_collection_periods') }} as periods on tallies.jurisdiction = periods.jurisdiction
),

spans as (
    select problem, remark, count(*) as row_count, min(location) as location
    from {{ ref('int_spans') }}
    group by problem, remark
),

-- is_expected: rows that the user's own choices leave out, which do not count toward max_unusable_share.
outcomes as (
    select
        input_table,
        reason,
        records as row_count,
        concat_ws(', ', example_location, 'year ' || cast(year as string)) as location,
        reason = 'outside the period' and coalesce(is_left_out_by_setting, false) as is_expected
    from records
    union all
    select 'registry' as input_table, problem as reason, row_count, location, false as is_expected from spans
    union all
    select
        'reference_standard' as input_table,
        problem as reason,
        1 as row_count,
        location,
        problem in ('condition not run', 'below the minimum age', 'outside the period', 'not insured') as is_expected
    from {{ ref('int_reference_people') }}
),

remarks as (
    select 'registry' as input_table, remark, row_count, location from spans where problem is null
    union all
    select
        input_table,
        case
            when input_table = 'physician_claims' then 'no provider type: not a visit'
            else 'no discharge date: one day'
        end as remark,
        records - with_provider_type - with_discharge_date as row_count,
        null as location
    from records
    where reason is null
    union all
    select
        'hospital_stays' as input_table,
        'procedure matched as either CCP or ICD-9-CM' as remark,
        count(distinct stay_key) as row_count,
        null as location
    from {{ ref('int_stay_matches') }}
    where is_system_unknown
),

checks as (
    select
        input_table,
        coalesce(reason, 'used') as check_name,
        row_count,
        case when reason is null then 'used' else 'set aside' end as action,
        case when reason is not null then location end as location,
        reason is not null and not is_expected as is_unusable
    from outcomes
    union all
    select input_table, 'read' as check_name, row_count, 'read' as action, null as location, false as is_unusable
    from outcomes
    union all
    select input_table, remark as check_name, row_count, 'kept' as action, location, false as is_unusable
    from remarks
    where remark is not null and row_count > 0
)

select
    input_table,
    check_name,
    cast(sum(row_count) as bigint) as row_count,
    action,
    min(location) as example_location,
    cast(sum(case when is_unusable then row_count else 0 end) as bigint) as unusable_rows
from checks
group by input_table, check_name, action
