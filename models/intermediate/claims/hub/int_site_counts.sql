{{ config(materialized='view') }}

with age_groups as (select * from {{ ref('int_age_groups') }}),

definitions as (select * from {{ ref('int_definition_hashes') }}),

lapsing as (select distinct condition from {{ ref('int_case_rules') }} where reference_years is not null),

warnings as (
    select jurisdiction, condition, year, measure, {{ epimart.sorted_list('code', ';') }} as codes
    from {{ ref('int_count_warnings') }}
    group by jurisdiction, condition, year, measure
),

counts as (
    select
        jurisdiction,
        condition,
        year,
        sex,
        age_from,
        age_to,
        case_status,
        measure,
        case
            when case_status = 'case' then cases else greatest(coalesce(in_census, in_registry) - cases, 0)
        end as value,
        minimum_age,
        in_census is not null as uses_census,
        is_shared_census
    from {{ ref('int_stratum_counts') }}
    union all
    select
        people.jurisdiction,
        people.condition,
        people.year,
        people.sex,
        age_groups.age_from,
        age_groups.age_to,
        case when people.is_case then 'case' else 'non_case' end as case_status,
        case when people.has_condition then 'reference_positive' else 'reference_negative' end as measure,
        count(*) as value,
        age_groups.minimum_age,
        false as uses_census,
        false as is_shared_census
    from {{ ref('int_reference_people') }} as people
    inner join age_groups
        on people.condition = age_groups.condition
            and people.age between age_groups.age_from and coalesce(age_groups.age_to, people.age)
    where people.problem is null
    group by all
)

select
    counts.jurisdiction,
    counts.condition,
    counts.year,
    counts.sex,
    counts.age_from,
    counts.age_to,
    counts.case_status,
    counts.measure,
    counts.value,
    counts.year < periods.first_reported_year as is_run_in,
    counts.minimum_age,
    counts.uses_census,
    settings.year_start_month,
    conditions.definition_hash,
    measures.definition_hash as measure_hash,
    cast(count(*) over (partition by counts.jurisdiction, counts.condition) as integer) as site_rows,
    {{ epimart.counts_format_version() }} as format_version,
    nullif(concat_ws(
        ';',
        warnings.codes,
        case when counts.is_shared_census then {{ epimart.shared_census_code() }} end,
        case when lapsing.condition is not null then {{ epimart.lapsing_code() }} end
    ), '') as note_codes
from counts
cross join {{ ref('claims_settings') }} as settings
inner join {{ ref('int_collection_periods') }} as periods on counts.jurisdiction = periods.jurisdiction
inner join definitions as conditions on counts.condition = conditions.name and conditions.kind = 'condition'
left join definitions as measures on counts.measure = measures.name and measures.kind = 'measure'
left join lapsing on counts.condition = lapsing.condition
left join warnings
    on counts.jurisdiction = warnings.jurisdiction and counts.condition = warnings.condition
        and counts.year = warnings.year and counts.measure = warnings.measure
