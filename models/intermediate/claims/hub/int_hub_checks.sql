{{ config(post_hook="{{ epimart.report_messages() }}") }}
-- depends_on: {{ ref('int_submission_checks') }}

with settings as (select * from {{ ref('claims_settings') }}),

sites as (
    select
        jurisdiction,
        min(site) as site,
        min(year) filter (where problem is null and not is_run_in and measure = 'population') as first_reported_year,
        max(year) filter (where problem is null and not is_run_in and measure = 'population') as last_year,
        count(distinct case when is_run_in then year end) as run_in_years,
        bool_or(problem is null and measure like 'hospitalized%') as has_comorbidities
    from {{ ref('int_submitted_counts') }}
    group by jurisdiction
),

periods as (
    select
        jurisdiction,
        first_reported_year,
        last_year
    from sites
    union all
    select
        jurisdiction,
        first_reported_year,
        last_year
    from {{ ref('int_collection_periods') }}
),

supplied as (
    select
        jurisdiction,
        condition
    from {{ ref('int_submitted_counts') }}
    where problem is null
    union distinct
    select
        own.jurisdiction,
        definitions.condition
    from {{ ref('int_collection_periods') }} as own
    cross join {{ ref('stg_case_definitions') }} as definitions
    where definitions.is_selected
),

conditions as (select distinct condition from supplied),

-- A file without export_rows, cut between two conditions, has the first ones in alphabetical order and no others.
unsealed as (
    select
        jurisdiction,
        min(site) as site,
        max(condition) as last_condition
    from {{ ref('stg_submissions') }}
    where export_rows is null and lower(_file) not like '%.parquet'
    group by jurisdiction
),

expected as (
    select 'by the hub' as basis, condition from {{ ref('stg_case_definitions') }} where is_selected
    union all
    select 'by the sites' as basis, condition from conditions
),

perhaps_cut as (
    select unsealed.site, unsealed.last_condition
    from unsealed
    cross join expected
    left join supplied on unsealed.jurisdiction = supplied.jurisdiction and expected.condition = supplied.condition
    where supplied.condition is null
    group by unsealed.site, unsealed.last_condition, expected.basis
    having min(expected.condition) > unsealed.last_condition
),

site_warnings as (
    select distinct site, year, {{ epimart.each("split(note_codes, ';')") }} as code
    from {{ ref('int_submitted_counts') }}
    where problem is null and note_codes is not null
),

warned_site as (
    select
        site || ' comes with a warning for ' || {{ epimart.sorted_list('cast(year as string)') }} || ': '
        || {{ epimart.warning_words('code') }} || '. The site’s log has the cure.' as message
    from site_warnings
    where code not in {{ epimart.remark_codes() }}
    group by site, code
),

perhaps_cut_export as (
    select
        site || ' has no condition after ' || last_condition || ', and is of a kind that does not say how long it is. '
        || 'It may be cut short: ask the site to export it again, or set conditions to those it has.' as message
    from perhaps_cut
),

no_year_to_report as (
    select
        site || ' has no year to report under the hub’s conditions, first_year and last_year. '
        || 'Change them, or remove the file.' as message
    from sites
    where last_year is null
),

no_icd10_start_year as (
    select
        sites.site || ' has comorbidities, and comorbidity_icd10_only is set, but it has no icd10_start_year. '
        || 'Add it to the input table jurisdictions.' as message
    from sites
    cross join settings
    left join {{ ref('stg_jurisdictions') }} as jurisdictions on sites.jurisdiction = jurisdictions.jurisdiction
    where settings.comorbidity_icd10_only and sites.has_comorbidities and jurisdictions.icd10_start_year is null
),

short_run_in as (
    select
        sites.site || ' has a run-in of ' || cast(sites.run_in_years as string) || ' years, shorter than the hub’s '
        || 'run_in_years, so old cases may pass for new. Set first_year to report from a later year.' as message
    from sites
    cross join settings
    where sites.run_in_years < settings.run_in_years
),

missing_condition as (
    select
        periods.jurisdiction || ' has no counts of ' || {{ epimart.sorted_list('conditions.condition') }}
        || ', so those totals leave it out.' as message
    from periods
    cross join conditions
    left join supplied on periods.jurisdiction = supplied.jurisdiction and conditions.condition = supplied.condition
    where supplied.condition is null
    group by periods.jurisdiction
),

other_conditions_counted as (
    select
        'The jurisdictions counted different conditions, so claims_multimorbidity has no total: '
        || {{ epimart.sorted_list("jurisdiction || ' (' || counted_conditions || ')'", '; ') }}
        || '. Have them all run the same conditions.' as message
    from (
        select distinct jurisdiction, counted_conditions from {{ ref('int_submitted_counts') }} where problem is null
        union distinct
        select distinct jurisdiction, counted_conditions from {{ ref('int_site_counts') }}
    ) as counted
    having count(distinct counted_conditions) > 1
),

uneven_years as (
    select
        'The jurisdictions do not report the same years: ' || {{ epimart.sorted_list(
            "jurisdiction || ' ' || cast(first_reported_year as string) || ' to ' || cast(last_year as string)", '; '
        ) }} || '. A trend in `all` will mix different places: see jurisdiction_count.' as message
    from periods
    having min(first_reported_year) <> max(first_reported_year) or min(last_year) <> max(last_year)
)

{{ epimart.finding('warned_site', 'warning') }}
union all
{{ epimart.finding('perhaps_cut_export', 'warning') }}
union all
{{ epimart.finding('no_year_to_report', 'error') }}
union all
{{ epimart.finding('no_icd10_start_year', 'error') }}
union all
{{ epimart.finding('short_run_in', 'warning') }}
union all
{{ epimart.finding('missing_condition', 'warning') }}
union all
{{ epimart.finding('other_conditions_counted', 'warning') }}
union all
{{ epimart.finding('uneven_years', 'warning') }}
