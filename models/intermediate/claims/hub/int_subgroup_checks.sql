{{ config(post_hook="{{ epimart.report_messages() }}") }}
-- depends_on: {{ ref('int_submission_checks') }}
{% set most_subgroups = 500 %}

with listed as (select * from {{ ref('stg_subgroups') }}),

submitted as (select * from {{ ref('int_submitted_counts') }} where problem is null and not is_run_in),

own as (
    select jurisdiction, breakdown, subgroup, sum(value) as person_years
    from {{ ref('int_cohort_counts') }}
    where breakdown is not null and condition is null and measure = 'population'
    group by all
),

sent as (
    select distinct site, breakdown, subgroup, subgroup_name, subgroup_rank from submitted where breakdown is not null
),

-- The hub's own table outranks the sites'.
labels as (
    select
        found.breakdown,
        found.subgroup,
        coalesce(listed.name, found.subgroup_name) as name,
        coalesce(listed.rank, found.subgroup_rank) as rank
    from (
        select breakdown, subgroup, subgroup_name, subgroup_rank from sent
        union distinct
        select breakdown, subgroup, cast(null as string) as subgroup_name, cast(null as integer) as subgroup_rank
        from own
    ) as found
    left join listed on found.breakdown = listed.breakdown and found.subgroup = listed.subgroup
),

subgroups as (
    select breakdown, subgroup, max(rank) as rank, count(distinct name) > 1 or count(distinct rank) > 1 as is_disputed
    from labels
    group by breakdown, subgroup
),

listed_twice as (
    select
        min(_file) || ' has the subgroup ' || subgroup || ' of ' || breakdown || ' twice, with another name or rank. '
        || 'Keep one row.' as message
    from listed
    group by breakdown, subgroup
    having count(*) > 1
),

unfit_rank as (
    select
        'The subgroups ' || {{ epimart.sorted_list('subgroup') }} || ' of ' || breakdown || ' have the rank '
        || cast(rank as string) || '. In the table subgroups, give each its own, from 1 upward.' as message
    from subgroups
    where rank is not null
    group by breakdown, rank
    having count(*) > 1 or rank < 1
),

disputed_label as (
    select
        'The sites give different names or ranks to ' || {{ epimart.sorted_list('subgroup') }} || ' of ' || breakdown
        || '. If they are different subgroups, give them different codes. Otherwise list them in the hub’s table '
        || 'subgroups.' as message
    from subgroups
    where is_disputed and not exists (select 1 from listed_twice)
    group by breakdown
),

unranked as (
    select
        breakdown || ' has ranks, but none for ' || min(subgroup) filter (where rank is null) || ' (in all, for '
        || cast(count(*) - count(rank) as string) || ' of its subgroups). Add them to the table subgroups, or '
        || 'translate them to unknown in column_map.' as message
    from subgroups
    where subgroup <> 'unknown'
    group by breakdown
    having count(rank) between 1 and count(*) - 1
),

unused_list as (
    select
        min(listed._file) || ' lists subgroups of ' || listed.breakdown || ', such as ' || min(listed.subgroup)
        || ', and nobody is in any of them. Name it in the setting breakdowns, and spell them as its column does.'
            as message
    from listed
    left join subgroups on listed.breakdown = subgroups.breakdown and listed.subgroup = subgroups.subgroup
    where exists (select found.breakdown from subgroups as found)
    group by listed.breakdown
    having count(subgroups.subgroup) = 0
),

often_unknown as (
    select
        'In ' || own.jurisdiction || ', ' || own.breakdown || ' is unknown for '
        || cast(cast(
            round(100 * sum(if(own.subgroup = 'unknown', own.person_years, 0)) / sum(own.person_years)) as integer
        ) as string)
        || '% of the insured years. See that its column is filled, and that any dates in person_groups cover them.'
            as message
    from own
    cross join {{ ref('settings') }} as settings
    group by own.jurisdiction, own.breakdown, settings.max_unusable_share
    having sum(if(own.subgroup = 'unknown', own.person_years, 0)) > settings.max_unusable_share * sum(own.person_years)
),

many_subgroups as (
    select
        breakdown || ' has ' || cast(count(*) as string) || ' subgroups, and each has as many rates as a jurisdiction. '
        || 'If the build runs out of room, join them into fewer in column_map, or run fewer conditions.' as message
    from subgroups
    group by breakdown
    having count(*) > {{ most_subgroups }}
),

census_left_out as (
    select
        {{ epimart.sorted_list('periods.jurisdiction') }} || ' has census denominators, and so no rates '
        || '{{ 'by subgroup or ' if epimart.breakdowns() }}per person-year: its registry is another population.'
            as message
    from {{ ref('int_collection_periods') }} as periods
    where periods.jurisdiction in (select census.jurisdiction from {{ ref('stg_census_population') }} as census)
    having count(*) > 0
),

submitted_breakdowns as (select distinct jurisdiction, breakdown from submitted where breakdown is not null),

differences as (
    select min(submitted.site) as site, breakdowns.breakdown
    from submitted
    inner join submitted_breakdowns as breakdowns
        on submitted.jurisdiction = breakdowns.jurisdiction
            and coalesce(submitted.breakdown, breakdowns.breakdown) = breakdowns.breakdown
    where submitted.age_from >= submitted.minimum_age and submitted.measure not like 'reference%'
    group by {{ epimart.key_columns('submitted') }}, breakdowns.breakdown
    having sum(if(submitted.breakdown is null, submitted.value, -submitted.value)) <> 0
),

not_adding_up as (
    select
        site || ' has subgroups of ' || breakdown || ' that do not add up to the jurisdiction. Ask the site for its '
        || 'file as `epimart export` wrote it.' as message
    from differences
)

{% for name, severity in {
    'listed_twice': 'error', 'unfit_rank': 'error', 'disputed_label': 'error', 'not_adding_up': 'error',
    'unranked': 'warning', 'unused_list': 'warning', 'often_unknown': 'warning', 'many_subgroups': 'warning',
    'census_left_out': 'info'
}.items() %}
    {{ epimart.finding(name, severity) }}
    {{ 'union all' if not loop.last }}
{% endfor %}
