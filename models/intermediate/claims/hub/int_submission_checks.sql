{{ config(post_hook="{{ epimart.report_messages() }}") }}

with submissions as (select * from {{ ref('stg_submissions') }}),

-- A hub can get past a disputed definition by leaving the condition out.
sent_hashes as (
    select
        site,
        'condition' as kind,
        condition as name,
        definition_hash
    from {{ ref('int_submitted_counts') }}
    where problem is null
    union distinct
    select
        site,
        'measure' as kind,
        measure as name,
        measure_hash as definition_hash
    from {{ ref('int_submitted_counts') }}
    where problem is null and measure_hash is not null
),

-- A definition that the hub does not have need only be the same at every site.
compared_hashes as (
    select
        sent_hashes.*,
        own.definition_hash as own_hash,
        min(sent_hashes.definition_hash) over (partition by sent_hashes.kind, sent_hashes.name)
        <> max(sent_hashes.definition_hash) over (partition by sent_hashes.kind, sent_hashes.name) as is_disputed
    from sent_hashes
    left join {{ ref('int_definition_hashes') }} as own on sent_hashes.kind = own.kind and sent_hashes.name = own.name
),

-- An export may be split into several files, so long as they make one whole.
parts as (
    select
        jurisdiction,
        condition,
        min(site) as site,
        count(*) as row_count,
        count(distinct concat_ws('|', year, sex, age_from, case_status, measure)) as strata,
        min(site_rows) as site_rows,
        count(distinct _file) as files
    from submissions
    where breakdown is null
    group by jurisdiction, condition
),

-- Only this shows the loss of a whole condition or jurisdiction. Rows to spare are another check's to name.
cut_exports as (
    select max(site) as site
    from submissions
    where coalesce(export_id, cast(export_rows as string)) is not null
    group by export_id, export_rows
    having not coalesce(count(*) >= export_rows, false)
),

own_jurisdictions as (select jurisdiction from {{ ref('int_collection_periods') }}),

senders as (
    select
        jurisdiction,
        _file as sender
    from submissions
    union distinct
    select
        jurisdiction,
        'the hub’s own registry' as sender
    from own_jurisdictions
),

sent_twice as (
    select jurisdiction from parts
    where files > 1 and row_count > least(strata, site_rows)
    union distinct
    select parts.jurisdiction
    from parts
    inner join own_jurisdictions on parts.jurisdiction = own_jurisdictions.jurisdiction
),

unfit_row as (
    select
        submissions.site || case
            when submissions.format_version not between 1 and {{ epimart.counts_format_version() }}
                then ' is in format ' || cast(submissions.format_version as string)
                    || ', which this version of epimart does not read. Upgrade the hub.'
            when submissions.year_start_month <> settings.year_start_month
                then ' has years that start in month ' || cast(submissions.year_start_month as string)
                    || ', and the hub’s year_start_month is ' || cast(settings.year_start_month as string)
                    || '. Build both with the same.'
            when coalesce(submissions.washout_days, 0) <> settings.washout_days
                then ' has washout_days ' || cast(coalesce(submissions.washout_days, 0) as string)
                    || ', and the hub’s is ' || cast(settings.washout_days as string) || '. Build both with the same.'
            when submissions.value < 0 or submissions.value <> round(submissions.value)
                or submissions.case_status not in ('case', 'non_case') or lower(submissions.jurisdiction) = 'all'
                or measures.measure is null or (submissions.breakdown is null) <> (submissions.subgroup is null)
                or not {{ epimart.is_subgroup('submissions.breakdown') }}
                or least(submissions.{{ epimart.further_sums() | join(', submissions.') }}) < 0
                then ' has a value that no export holds. Ask the site for its file as `epimart export` wrote it.'
        end as message
    from submissions
    cross join {{ ref('claims_settings') }} as settings
    left join {{ ref('int_measures') }} as measures
        on {{ epimart.declared_name('submissions.measure') }} = measures.measure
),

other_definition as (
    select
        site || ' uses another definition of ' || {{ epimart.sorted_list('name') }} || ' than '
        || case when own_hash is null then 'another site' else 'the hub' end
        || '. Give all of them the same case_definitions, code_sets and comorbidities, and build again.' as message
    from compared_hashes
    where coalesce(definition_hash <> own_hash, is_disputed)
    group by site, own_hash is null
),

jurisdiction_sent_twice as (
    select
        senders.jurisdiction || ' was sent twice: by ' || {{ epimart.sorted_list('senders.sender', ' and ') }}
        || '. Keep one or, if they are different places, name each with `epimart export --as`.' as message
    from senders
    inner join sent_twice on senders.jurisdiction = sent_twice.jurisdiction
    group by senders.jurisdiction
),

wrong_row_count as (
    select
        site || case
            when row_count > least(strata, site_rows) then ' holds the same counts twice. Keep one copy.'
            else ' is incomplete: it has fewer rows than were exported. Ask the site for the whole file.'
        end as message
    from parts
    where (row_count > strata or row_count <> site_rows)
        and jurisdiction not in (select sent_twice.jurisdiction from sent_twice)
),

cut_export as (
    select site || ' is incomplete: it has fewer rows than were exported. Ask the site for the whole file.' as message
    from cut_exports
),

empty_file as (
    select files.file || ' has no rows. Ask the site for the whole file, or remove it.' as message
    from {{ epimart.input_file_list() }} as files
    -- A member of an archive is named after the archive.
    left join senders on left(senders.sender, length(files.file)) = files.file
    where files.input_table = 'submissions' and senders.sender is null
)

{{ epimart.finding('unfit_row', 'error', where='message is not null') }}
union all
{{ epimart.finding('other_definition', 'error') }}
union all
{{ epimart.finding('jurisdiction_sent_twice', 'error') }}
union all
{{ epimart.finding('wrong_row_count', 'error') }}
union all
{{ epimart.finding('cut_export', 'error') }}
union all
{{ epimart.finding('empty_file', 'error') }}
