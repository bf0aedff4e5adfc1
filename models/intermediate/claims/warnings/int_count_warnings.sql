{{ config(post_hook="{{ epimart.report_messages() }}") }}
{% set keys = 'jurisdiction, condition, year, measure, code' %}

with measures as (
    select distinct supplied.jurisdiction, supplied.year, supplied.measure, declared.input_table
    from {{ ref('int_supplied_measures') }} as supplied
    inner join {{ ref('int_measures') }} as declared
        on {{ epimart.declared_name('supplied.measure') }} = declared.measure
    where supplied.lack is null
),

rules as (
    select condition, input_table, count(needed) > 0 as finds_cases
    from {{ ref('int_case_rules') }}
    group by condition, input_table
),

gaps as (
    select gaps.*, rules.condition, rules.finds_cases
    from {{ ref('int_record_gaps') }} as gaps
    inner join rules on gaps.input_table = rules.input_table
),

-- A table that finds cases decides who is on which side of every measure.
touched as (
    select gaps.jurisdiction, gaps.condition, gaps.year, measures.measure, gaps.code, gaps.input_table, gaps.months
    from gaps
    inner join measures on gaps.jurisdiction = measures.jurisdiction and gaps.year = measures.year
    where case gaps.code
            when 'short_run_in' then gaps.finds_cases and measures.measure in ('population', 'incident_cases')
            when 'after_empty_year' then gaps.finds_cases and measures.measure = 'incident_cases'
            else gaps.finds_cases or (gaps.input_table = measures.input_table and gaps.code not like 'no%')
        end
),

gap_messages as (
    select
        jurisdiction,
        input_table,
        code,
        {{ epimart.sorted_list('cast(year as string)') }} as years,
        {{ epimart.sorted_list('months') }} as months,
        {{ epimart.sorted_list('condition') }} as conditions
    from touched
    group by jurisdiction, input_table, code
),

jumps as (select * from {{ ref('int_coding_jumps') }}),

jump_messages as (
    select
        jurisdiction,
        'The incidence of ' || {{ epimart.sorted_list('condition') }} || ' in ' || jurisdiction
        || ' jumps where the coding changes, in ' || {{ epimart.sorted_list('cast(change_year as string)') }}
        || '. Check that code_sets means the same in both systems, and that code_system and icd10_start_year are right.'
            as message
    from jumps
    group by jurisdiction
),

record_gap as (
    select
        touched.jurisdiction,
        touched.condition,
        touched.year,
        touched.measure,
        touched.code,
        touched.input_table || case
            when touched.code = 'partial_year'
                then ' covers only part of ' || said.years || ' in ' || touched.jurisdiction
                    || case when said.months <> '' then ': it has few or no rows for ' || said.months else '' end
                    || '. A partial year has rates that are too low, and feeds no life table or forecast. Add the '
                    || 'missing records, or choose whole years with year_start_month, first_year and last_year.'
            when touched.code = 'short_run_in'
                then ' has fewer whole years than run_in_years before ' || said.years || ' in ' || touched.jurisdiction
                    || ', so old cases may pass for new. Add the records, or set first_year to the first whole year.'
            when touched.code = 'after_empty_year'
                then ' has nothing in the year before ' || said.years || ' in ' || touched.jurisdiction
                    || ', so old cases may pass for new. Add the missing records.'
            when touched.code like 'no%'
                then ' has no usable rows, or next to none, for ' || touched.jurisdiction || ' in ' || said.years
                    || '. The definitions of ' || said.conditions || ' use them, so prevalence and incidence may be '
                    || 'far too low. Add the records, or give case_definitions that do without them.'
            when touched.code like 'gap%'
                then ' has missing months in ' || touched.jurisdiction || ': few or no rows for ' || said.months
                    || '. The rates of ' || said.years || ' will be too low. Add the missing records.'
            else ' has under two thirds of its usual usable rows for ' || touched.jurisdiction || ' in ' || said.years
                || ', so rates will be too low. Look for a missing file, and in data_quality for rows set aside.'
        end as message
    from touched
    inner join gap_messages as said
        on touched.jurisdiction = said.jurisdiction and touched.input_table = said.input_table
            and touched.code = said.code
),

coding_change as (
    select
        jumps.jurisdiction,
        jumps.condition,
        jumps.year,
        moved.measure,
        'coding_change' as code,
        jump_messages.message
    from jumps
    inner join jump_messages on jumps.jurisdiction = jump_messages.jurisdiction
    cross join (values ('population'), ('incident_cases')) as moved (measure)
),

-- int_code_checks has told of these. A year that is left out finds few cases, so it is no year of run-in either.
unlisted_codes as (
    select distinct
        measures.jurisdiction,
        definitions.condition,
        measures.year,
        measures.measure,
        case when measures.year = unlisted.year then 'unlisted_codes' else 'short_run_in' end as code,
        cast(null as string) as message
    from {{ ref('int_unlisted_systems') }} as unlisted
    cross join {{ ref('claims_settings') }} as settings
    inner join measures on unlisted.jurisdiction = measures.jurisdiction
    inner join {{ ref('stg_case_definitions') }} as definitions
        on unlisted.name in (definitions.condition, measures.measure)
    where unlisted.is_essential and definitions.is_selected and (
            measures.year = unlisted.year
            or unlisted.is_left_out and measures.measure in ('population', 'incident_cases')
            and measures.year - unlisted.year between 1 and greatest(settings.run_in_years, 1)
        )
)

{{ epimart.finding('record_gap', 'warning', about=keys) }}
union all
{{ epimart.finding('coding_change', 'warning', about=keys) }}
union all
{{ epimart.finding('unlisted_codes', 'warning', about=keys) }}
