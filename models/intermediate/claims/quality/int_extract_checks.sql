{{ config(post_hook="{{ epimart.report_messages() }}") }}

with quality as (select * from {{ ref('int_claims_quality') }}),

periods as (select * from {{ ref('int_collection_periods') }}),

tallies as (select * from {{ ref('int_record_tallies') }}),

settings as (select * from {{ ref('settings') }}),

tables as (
    select
        input_table,
        sum(unusable_rows) as unusable_rows,
        sum(unusable_rows) + coalesce(sum(row_count) filter (where action = 'used'), 0) as judged_rows,
        {{ epimart.sorted_list(
            "case when unusable_rows > 0 then check_name || ' (' || cast(unusable_rows as string)"
            ~ " || coalesce(', such as ' || example_location, '') || ')' end", '; '
        ) }} as reasons
    from quality
    group by input_table
),

too_many_unusable as (
    select
        tables.input_table || ': ' || cast(tables.unusable_rows as string) || ' of '
        || cast(tables.judged_rows as string) || ' rows are unusable, more than max_unusable_share ('
        || cast(settings.max_unusable_share as string) || '): ' || tables.reasons
        || '. Check that ids and jurisdictions are spelled as in the registry and that dates are right,'
        || ' or raise the setting.' as message
    from tables
    cross join settings
    where tables.unusable_rows > settings.max_unusable_share * tables.judged_rows
),

unfit_jurisdiction as (
    select
        case
            when lower(jurisdiction) = 'all'
                then 'registry: no jurisdiction can be named all, which the marts keep for the total. Rename it.'
            when first_year is null or last_year is null
                then 'No claim or stay is usable, so ' || jurisdiction || ' has no collection period. Check that the '
                    || 'extracts share ids and years with the registry, or set first_year and last_year.'
            else 'The collection period of ' || jurisdiction || ' is ' || cast(first_year as string) || ' to '
                || cast(last_year as string) || ', so a run-in of ' || cast(first_reported_year - first_year as string)
                || ' years leaves no year to report. Lower run_in_years, or supply more years of data.'
        end as message
    from periods
    where lower(jurisdiction) = 'all' or not coalesce(first_reported_year <= last_year, false)
),

collection_period as (
    select
        'Claims in ' || {{ epimart.sorted_list('jurisdiction') }} || ': collected ' || cast(first_year as string)
        || ' to ' || cast(last_year as string) || ', reported from ' || cast(first_reported_year as string) || '.'
            as message
    from periods
    where first_reported_year <= last_year
    group by first_year, last_year, first_reported_year
),

many_unknown_people as (
    select
        tallies.input_table || ': many rows of ' || tallies.jurisdiction || ' belong to nobody in its registry, '
        || 'so its rates may be low. Check its ids and its name.' as message
    from tallies
    cross join settings
    where tallies.jurisdiction is not null and (
            tallies.input_table <> 'drug_claims'
            or tallies.input_table in (select quality.input_table from quality where quality.unusable_rows > 0)
        )
    group by tallies.input_table, tallies.jurisdiction, settings.max_unusable_share
    having sum(tallies.records) filter (where tallies.problem = 'unknown person')
        > settings.max_unusable_share * sum(tallies.records)
),

unknown_procedure_system as (
    select
        'hospital_stays: ' || cast(row_count as string) || ' ICD-9 stays have a procedure that counts in CCP or in '
        || 'ICD-9-CM, and do not say which they use. Give procedure_system, or icd9_procedure_system in jurisdictions.'
            as message
    from quality
    where check_name = 'procedure matched as either CCP or ICD-9-CM'
)

{{ epimart.finding('too_many_unusable', 'error') }}
union all
{{ epimart.finding('unfit_jurisdiction', 'error') }}
union all
{{ epimart.finding('collection_period', 'info') }}
union all
{{ epimart.finding('many_unknown_people', 'warning') }}
union all
{{ epimart.finding('unknown_procedure_system', 'warning') }}
