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

codes as (select * from {{ ref('int_distinct_codes') }} where code_type = 'diagnosis' and shape not like 'icd%'),

stays as (select * from {{ ref('int_stays') }}),

deaths as (
    select
        people.jurisdiction,
        people.person_id,
        case
            when people.problem is not null then 'death of a person who is set aside'
            when people.death_year not between periods.first_year and periods.last_year then 'death outside the period'
            when insured.person_key is null then 'death in a year without coverage'
        end as reason
    from {{ ref('int_people') }} as people
    inner join {{ ref('int_collection_periods') }} as periods on people.jurisdiction = periods.jurisdiction
    left join {{ ref('int_insured') }} as insured
        on people.person_key = insured.person_key and people.death_year between insured.first_year and insured.last_year
    where people.death_date is not null
    union all
    select distinct registry.jurisdiction, registry.person_id, 'death on a row that is set aside' as reason
    from {{ ref('stg_registry') }} as registry
    left join {{ ref('int_people') }} as people
        on registry.jurisdiction = people.jurisdiction and registry.person_id = people.person_id
    where registry.death_date is not null and people.death_date is null
),

-- Counted apart from the outcomes, so that a row which is lost or doubled on its way fails a test.
inputs as (
    select input_table, records as row_count from {{ ref('int_record_months') }}
    {% for table in ['registry', 'reference_standard'] %}
        union all
        select '{{ table }}' as input_table, count(*) as row_count from {{ ref('stg_' ~ table) }}
    {% endfor %}
),

-- is_expected: rows that the payer or the user's own choices leave out, and that max_unusable_share ignores.
outcomes as (
    select
        input_table,
        reason,
        records as row_count,
        concat_ws(', ', example_location, 'year ' || cast(year as string)) as location,
        reason in ('denied', 'reversal', 'cancelled by a reversal')
        or reason = 'outside the period' and coalesce(is_left_out_by_setting, false)
        or input_table not in (select rules.input_table from {{ ref('int_case_rules') }} as rules)
        and input_table = 'drug_claims' as is_expected
    from records
    union all
    select 'registry' as input_table, problem as reason, row_count, location, false as is_expected from spans
    union all
    select
        'reference_standard' as input_table,
        problem as reason,
        1 as row_count,
        location,
        problem in (
            'condition not run', 'below the minimum age', 'above the maximum age', 'outside the period', 'not insured'
        ) as is_expected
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
    where reason is null and input_table <> 'drug_claims'
    union all
    select
        'hospital_stays' as input_table,
        'procedure matched as either CCP or ICD-9-CM' as remark,
        count(distinct concat(person_key, ' ', admission_date)) as row_count,
        null as location
    from {{ ref('int_stay_matches') }}
    where is_system_unknown
    union all
    select
        'registry' as input_table,
        reason || ': not counted' as remark,
        count(*) as row_count,
        'person_id ' || min(person_id) as location
    from deaths
    group by reason
    union all
    select 'physician_claims' as input_table, remark, records as row_count, null as location
    from {{ ref('int_claim_values') }}
    union all
    select 'drug_claims' as input_table, remark, records as row_count, null as location
    from {{ ref('int_drug_values') }}
    union all
    select 'drug_claims' as input_table, code_remark, records as row_count, 'code ' || drug_code as location
    from {{ ref('int_drug_values') }}
    union all
    select 'hospital_stays' as input_table, remark, count(*) as row_count, null as location
    from {{ ref('int_stay_rows') }}
    where problem is null
    group by remark
    union all
    select
        'hospital_stays' as input_table,
        'further row of a stay: merged' as remark,
        sum(row_count - 1) as row_count,
        null as location
    from stays
    union all
    select
        'hospital_stays' as input_table,
        'overlaps or meets an earlier stay: one episode' as remark,
        count(*) as row_count,
        null as location
    from stays
    where admission_date > episode_start
    {% for table, uses in [('physician_claims', 'on_claims'), ('hospital_stays', 'on_stays')] %}
        union all
        select
            '{{ table }}' as input_table,
            'diagnosis is no ICD code: matches no ICD list' as remark,
            {{ uses }} as row_count,
            'code ' || code as location
        from codes
    {% endfor %}
    union all
    select input_table, 'code_system is other: matches no list' as remark, records as row_count, null as location
    from {{ ref('int_code_systems') }}
    where code_type = 'diagnosis' and code_system = 'other'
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
    from inputs
    where row_count > 0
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
