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
    select input_table, 'no provider type: not a visit' as remark, records - with_provider_type as row_count, null
    from records
    where input_table = 'physician_claims' and reason is null
    union all
    select input_table, 'no discharge date: one day' as remark, records - with_discharge_date as row_count, null
    from records
    where input_table = 'hospital_stays' and reason is null
    union all
    select 'hospital_stays', 'procedure matched as either CCP or ICD-9-CM', count(distinct stay_key), null
    from {{ ref('int_stay_matches') }}
    where is_system_unknown
)

select
    input_table,
    coalesce(reason, 'used') as check_name,
    cast(sum(row_count) as bigint) as row_count,
    case when reason is null then 'used' else 'set aside' end as action,
    min(location) filter (where reason is not null) as example_location,
    cast(coalesce(sum(row_count) filter (where reason is not null and not is_expected), 0) as bigint) as unusable_rows
from outcomes
group by input_table, reason
union all
select input_table, 'read', cast(sum(row_count) as bigint), 'read', null, 0 from outcomes group by input_table
union all
select input_table, remark, cast(sum(row_count) as bigint), 'kept', min(location), 0
from remarks
where remark is not null and row_count > 0
group by input_table, remark
