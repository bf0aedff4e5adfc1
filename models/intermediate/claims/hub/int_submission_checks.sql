{{ config(post_hook="{{ epimart.report_messages() }}") }}

with submissions as (
    select *, 'The submission from ' || jurisdiction || ' (' || _file || ')' as site
    from {{ ref('stg_submissions') }}
),

sent_hashes as (
    select distinct site, 'condition' as kind, condition as name, definition_hash from submissions
    union all
    select distinct site, 'measure' as kind, measure as name, measure_hash as definition_hash
    from submissions
    where measure_hash is not null
),

-- A definition that the hub does not have need only be the same at every site.
compared_hashes as (
    select
        sent_hashes.*,
        own.definition_hash as own_hash,
        min(sent_hashes.definition_hash) over same_name <> max(sent_hashes.definition_hash) over same_name as is_disputed
    from sent_hashes
    left join {{ ref('int_definition_hashes') }} as own using (kind, name)
    window same_name as (partition by sent_hashes.kind, sent_hashes.name)
),

senders as (
    select jurisdiction, condition, _file as sender from submissions
    union distinct
    select distinct jurisdiction, condition, 'the hub’s own registry' as sender from {{ ref('int_stratum_counts') }}
),

parts as (
    select
        jurisdiction,
        condition,
        min(site) as site,
        count(*) as row_count,
        count(distinct concat_ws('|', year, sex, age_from, case_status, measure)) as strata,
        max(site_rows) as site_rows,
        count(distinct _file) as files
    from submissions
    group by jurisdiction, condition
),

errors as (
    select
        submissions.site || case
            when submissions.format_version <> {{ epimart.counts_format_version() }}
                then ' is in format ' || cast(submissions.format_version as string)
                    || ', which this version of epimart does not read. Upgrade the hub.'
            when submissions.year_start_month <> settings.year_start_month
                then ' has years that start in month ' || cast(submissions.year_start_month as string)
                    || ', and the hub’s year_start_month is ' || cast(settings.year_start_month as string)
                    || '. Build both with the same.'
            when submissions.value < 0 or submissions.value <> round(submissions.value)
                or submissions.case_status not in ('case', 'non_case') or lower(submissions.jurisdiction) = 'all'
                then ' has a value that no export holds. Ask the site for its file as `epimart export` wrote it.'
        end as message
    from submissions
    cross join {{ ref('claims_settings') }} as settings
    union all
    select
        site || ' uses another definition of ' || name || ' than '
        || case when own_hash is null then 'another site' else 'the hub' end
        || '. Give all of them the same case_definitions, code_sets and comorbidities, and build again.' as message
    from compared_hashes
    where coalesce(definition_hash <> own_hash, is_disputed)
    union all
    select
        jurisdiction || ' was sent twice: by ' || {{ epimart.sorted_list('sender', ' and ') }} || '. Keep one.' as message
    from senders
    -- A large export may come in several files, so long as they do not overlap.
    where jurisdiction in (select parts.jurisdiction from parts where parts.row_count > parts.strata)
        or jurisdiction in (select periods.jurisdiction from {{ ref('int_collection_periods') }} as periods)
    group by jurisdiction, condition
    having count(*) > 1
    union all
    select
        site || case
            when row_count > strata then ' holds the same counts twice. Keep one copy.'
            else ' has ' || cast(row_count as string) || ' rows of ' || condition || ', but '
                || cast(site_rows as string) || ' were exported. Ask the site for the whole file.'
        end as message
    from parts
    where (row_count > strata and files = 1) or (row_count = strata and row_count <> site_rows)
)

select distinct 'error' as severity, message from errors where message is not null
