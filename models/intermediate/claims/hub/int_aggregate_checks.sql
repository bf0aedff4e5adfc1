{{ config(post_hook="{{ epimart.report_messages() }}") }}

with given as (select * from {{ ref('stg_aggregate_counts') }} where problem is null),

counts as (select * from {{ ref('int_aggregate_counts') }} where measure = 'population' and case_status = 'case'),

row_faults as (
    select
        _file,
        row_name,
        case
            when lower(jurisdiction) = 'all' then 'the jurisdiction all, which is the total’s name. Remove totals'
            when year not between 1800 and 2999 then 'a year that is none. Write it in four digits'
            when age_from not between 0 and 130 or last_age < age_from
                then 'ages that are impossible or run backward. Correct them, and remove rows of unknown age'
            when age_from <= max(last_age) over younger
                then 'ages that another row covers too. Remove repeated rows and totals or, if they are of different '
                    || 'places, give the column jurisdiction'
            when least(population, prevalent_cases, incident_cases, deaths, case_deaths) < 0
                then 'a count below 0. Give the true count, and no code for a hidden one'
            when population > 1e10 then 'more people than the world has. Correct it'
            when prevalent_cases > population then 'more prevalent_cases than population. Correct one of them'
            when incident_cases > prevalent_cases
                then 'more incident_cases than prevalent_cases. Count the new cases among the prevalent'
            when case_deaths > prevalent_cases
                then 'more case_deaths than prevalent_cases. Count the cases who died among the prevalent'
            when case_deaths > deaths then 'more case_deaths than deaths. Count the cases’ deaths among all deaths'
            when deaths > population then 'more deaths than population. Correct one of them'
            when deaths - case_deaths > population - prevalent_cases
                then 'more deaths of people without the condition than there are such people. Correct the counts'
            {% for count in ['incident_cases', 'deaths', 'case_deaths'] %}
                when {{ count }} is null and count({{ count }}) over same_year > 0
                    then 'no {{ count }}, which other rows of that year have. Give the count, or 0, or empty it '
                        || 'for the whole year'
            {% endfor %}
        end as fault
    from given
    window
        same_year as (partition by jurisdiction, condition, year),
        younger as (
            partition by jurisdiction, condition, year, sex order by age_from, last_age, _file
            rows between unbounded preceding and 1 preceding
        )
),

contradictory_row as (
    select
        format(
            '{}: the row for {} has {}.{}', _file, min(row_name), fault,
            if(count(*) > 1, format(' {} rows have this fault.', count(*)), '')
        ) as message
    from row_faults
    where fault is not null
    group by _file, fault
),

-- A total is half of the people and half of the cases, give or take its publisher's rounding.
shares as (
    {% for part in ['sex', 'jurisdiction'] %}
        select
            '{{ part }}' as part,
            {{ part }} as name,
            condition,
            year,
            min(_file) as file,
            count(*) over whole as parts,
            sum(population) / sum(sum(population)) over whole as of_people,
            sum(prevalent_cases) / sum(sum(prevalent_cases)) over whole as of_cases
        from given
        group by condition, year, {{ 'jurisdiction, sex' if loop.first else 'jurisdiction' }}
        window whole as (partition by condition, year{{ ', jurisdiction' if loop.first }})
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

total_among_parts as (
    select
        format(
            '{}: the rows of the {} {} add up to those of the others ({}, {}), so people would count twice. '
            || 'Leave out totals.', min(file), part, if(part = 'sex', 'that is neither F nor M', name), min(condition),
            arg_min(year, (condition, year))
        ) as message
    from shares
    where parts > 2 and (part <> 'sex' or name = 'X') and abs(of_people - 0.5) < 0.0005 and abs(of_cases - 0.5) < 0.001
    group by part, name
),

from_records as (
    select periods.jurisdiction, age_groups.condition, age_groups.minimum_age, age_groups.age_from, age_groups.age_to
    from {{ ref('int_collection_periods') }} as periods
    cross join {{ ref('int_age_groups') }} as age_groups
    union distinct
    select jurisdiction, condition, minimum_age, age_from, age_to
    from {{ ref('int_submitted_counts') }}
    where problem is null
),

counted_twice as (
    select
        format(
            'aggregate_counts has {} in {}, which the registry or a submission has too. Keep one, or give the '
            || 'condition another name.', counts.condition, counts.jurisdiction
        ) as message
    from counts
    semi join from_records
        on counts.jurisdiction = from_records.jurisdiction and counts.condition = from_records.condition
),

groupings as (
    {% for source in ['counts', 'from_records'] %}
        select condition, list_sort(list(distinct [minimum_age, age_from, coalesce(age_to, 199)])) as ages
        from {{ source }}
        group by condition
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

unlike_the_records as (
    select
        format(
            'aggregate_counts has {} in other ages than the registry or the submissions, so they cannot be added up. '
            || 'Give it their groups (0, 1 to 4, 5 to 9 … 85+) and minimum age, or another name.', condition
        ) as message
    from groupings
    group by condition
    having min(ages) <> max(ages)
),

missing_ages as (
    select
        format(
            'aggregate_counts lacks ages in or just after {} groups, such as {}. The rates of those years leave '
            || 'them out, and carry a warning. Add the rows, with 0 where there is nobody.', count(*),
            min(concat_ws(
                ', ', jurisdiction, condition, year, sex, 'age ' || {{ epimart.age_group_label('age_from', 'age_to') }}
            ))
        ) as message
    from counts
    where note_codes is not null
    having count(*) > 0
),

age_groups as (select distinct condition, age_from, age_to from counts),

summed_ages as (
    select
        format(
            'aggregate_counts does not group the ages of {} alike on all rows, so some are summed to wider groups: {}.',
            age_groups.condition,
            {{ epimart.sorted_list(epimart.age_group_label('age_groups.age_from', 'age_groups.age_to')) }}
        ) as message
    from age_groups
    inner join given
        on age_groups.condition = given.condition
            and given.age_from between age_groups.age_from and coalesce(age_groups.age_to, 199)
    where (given.age_from, given.last_age) <> (age_groups.age_from, coalesce(age_groups.age_to, 199))
    group by age_groups.condition
),

unfit_for_life_tables as (
    select
        format(
            'No life tables or forecasts for {}: they need two or more age groups with no gap, the last of them open.',
            condition
        ) as message
    from age_groups
    group by condition
    having not {{ epimart.reach_the_end_of_life() }}
),

unused_deaths as (
    select
        format(
            'aggregate_counts has deaths but no case_deaths for {}, so there are no death rates. They are given for '
            || 'cases and for others.', condition
        ) as message
    from given
    where deaths is not null and case_deaths is null
),

nothing_to_report as (
    select
        'aggregate_counts has no row under the settings conditions, first_year and last_year. Change them, or remove '
        || 'the table.' as message
    from {{ ref('stg_aggregate_counts') }}
    having bool_and(problem is not null)
)

{{ epimart.finding('contradictory_row', 'error') }}
union all
{{ epimart.finding('total_among_parts', 'error') }}
union all
{{ epimart.finding('counted_twice', 'error') }}
union all
{{ epimart.finding('unlike_the_records', 'error') }}
union all
{{ epimart.finding('missing_ages', 'warning') }}
union all
{{ epimart.finding('summed_ages', 'warning') }}
union all
{{ epimart.finding('unfit_for_life_tables', 'info') }}
union all
{{ epimart.finding('unused_deaths', 'warning') }}
union all
{{ epimart.finding('nothing_to_report', 'warning') }}
