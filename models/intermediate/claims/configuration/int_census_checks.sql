{{ config(post_hook="{{ epimart.report_messages() }}") }}

-- These need no claims. Those that do are in int_exception_checks.
with census as (select * from {{ ref('stg_census_population') }}),

census_rows as (
    select
        *,
        lag(coalesce(age_to, 999)) over (partition by jurisdiction, year, sex order by age_from, age_to) as age_before
    from census
),

bad_rows as (
    select *
    from census_rows
    where age_from <= age_before or age_to < age_from or least(age_from, population, deaths) < 0
),

parts as (
    select
        *,
        _file || ': ' || jurisdiction || ', ' || cast(year as string) || ', ' || sex || ', age '
        || {{ epimart.age_group_label('age_from', 'age_to') }} as location
    from {{ ref('int_census_parts') }}
    where jurisdiction not in (select bad_rows.jurisdiction from bad_rows)
),

bad_census_row as (
    select
        min(
            _file || ': ' || jurisdiction || ', ' || cast(year as string) || ', ' || sex || ', age '
            || cast(age_from as string) || ' is negative, runs backward or overlaps another row. '
            || 'Give each age once, with no totals.'
        ) as message
    from bad_rows
    group by jurisdiction
),

unfit_ages as (
    select
        case when problem = 'below the minimum age' then 'warning' else 'error' end as severity,
        min(location) || case problem
            when 'too wide' then ' spans more than one of the groups 0 to 4, 5 to 9 … 85+. Give those, or finer ones.'
            when 'part of a group'
                then ' leaves some ages of its group without a row. Add them, and leave age_to empty in the oldest row.'
            else ' fits no age group and is below every minimum age, so only life tables miss it. '
                || 'Give five-year groups.'
        end as message
    from parts
    where problem <> 'above the maximum age'
    group by jurisdiction, problem
),

-- Any word for a sex that is not F or M is read as X.
both_sexes_together as (
    select
        min(_file) || ': in ' || jurisdiction || ', rows that are neither F nor M hold over a third of the people. '
        || 'Leave out the rows for both sexes together, and give F and M.' as message
    from census
    group by jurisdiction
    having 3 * sum(population) filter (where sex = 'X') > sum(population)
),

shared_ages as (
    select
        'census_population: in ' || jurisdiction || ', ages '
        || {{ epimart.sorted_list(epimart.age_group_label('age_from', 'age_to')) }}
        || ' span two age groups, and their people are shared evenly by years of age.' as message
    from parts
    where is_whole and share < 1
    group by jurisdiction
)

{{ epimart.finding('bad_census_row', 'error') }}
union all
{{ epimart.finding('unfit_ages', 'severity') }}
union all
{{ epimart.finding('both_sexes_together', 'error') }}
union all
{{ epimart.finding('shared_ages', 'info') }}
