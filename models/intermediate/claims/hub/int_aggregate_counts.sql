with given as (select * from {{ ref('stg_aggregate_counts') }} where problem is null),

spans as (select distinct condition, age_from, last_age from given),

-- Where places or years group ages differently, they are summed to the groups that all of them share.
starts as (
    select
        *,
        coalesce(age_from > max(last_age) over younger, true) as starts_group
    from spans
    window younger as (
        partition by condition order by age_from, last_age rows between unbounded preceding and 1 preceding
    )
),

grouped_spans as (
    select
        *,
        max(age_from) filter (where starts_group) over (partition by condition order by age_from) as group_from
    from starts
),

age_groups as (
    select
        condition,
        group_from as age_from,
        max(last_age) as last_age,
        coalesce(lead(group_from) over (partition by condition order by group_from) > max(last_age) + 1, false)
            as is_before_gap
    from grouped_spans
    group by condition, group_from
),

-- A definition's minimum age holds if the counts keep to it. Younger groups then serve the life tables alone.
conditions as (
    select
        given.condition,
        if(
            bool_or(age_groups.age_from = definitions.minimum_age)
            and not bool_or(age_groups.age_from < definitions.minimum_age and given.prevalent_cases > 0),
            min(definitions.minimum_age),
            min(age_groups.age_from)
        ) as minimum_age,
        -- By this a hub refuses to add up counts in other groups, or from a rule that it knows.
        'ages:' || md5(cast(list_sort(list(distinct [age_groups.age_from, age_groups.last_age])) as text))
            as definition_hash
    from given
    inner join age_groups
        on given.condition = age_groups.condition and given.age_from between age_groups.age_from and age_groups.last_age
    left join {{ ref('stg_case_definitions') }} as definitions
        on given.condition = definitions.condition and definitions.is_default
    group by given.condition
),

years as (
    select
        jurisdiction,
        condition,
        year,
        count(incident_cases) > 0 as has_incident_cases,
        count(case_deaths) > 0 as has_case_deaths,
        count(deaths - case_deaths) > 0 as has_other_deaths
    from given
    group by all
),

given_sexes as (select distinct jurisdiction, condition, sex from given),

-- Every place should have the F and M that any has. X is rare, and its rows are often left out.
sexes as (
    select distinct places.jurisdiction, others.condition, others.sex
    from given_sexes as places
    inner join given_sexes as others
        on places.condition = others.condition and (others.sex <> 'X' or places.jurisdiction = others.jurisdiction)
),

strata as (
    select
        years.*,
        sexes.sex,
        age_groups.age_from,
        age_groups.last_age,
        {% for count in ['population', 'prevalent_cases', 'incident_cases', 'deaths', 'case_deaths'] %}
            coalesce(sum(given.{{ count }}), 0) as {{ count }},
        {% endfor %}
        age_groups.is_before_gap or (
            sexes.sex <> 'X'
            and coalesce(sum(given.last_age - given.age_from + 1), 0) <= age_groups.last_age - age_groups.age_from
        ) as lacks_ages
    from years
    inner join sexes on years.jurisdiction = sexes.jurisdiction and years.condition = sexes.condition
    inner join age_groups on years.condition = age_groups.condition
    left join given
        on years.jurisdiction = given.jurisdiction and years.condition = given.condition and years.year = given.year
            and sexes.sex = given.sex and given.age_from between age_groups.age_from and age_groups.last_age
    group by
        years.jurisdiction, years.condition, years.year, years.has_incident_cases, years.has_case_deaths,
        years.has_other_deaths, sexes.sex, age_groups.age_from, age_groups.last_age, age_groups.is_before_gap
),

counts as (
    {% for measure, case_status, value, is_given in [
        ('population', 'case', 'prevalent_cases', 'true'),
        ('population', 'non_case', 'population - prevalent_cases', 'true'),
        ('incident_cases', 'case', 'incident_cases', 'has_incident_cases'),
        ('deaths', 'case', 'case_deaths', 'has_case_deaths'),
        ('deaths', 'non_case', 'deaths - case_deaths', 'has_other_deaths'),
    ] %}
        select *, '{{ measure }}' as measure, '{{ case_status }}' as case_status, {{ value }} as value
        from strata
        where {{ is_given }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    counts.jurisdiction,
    counts.condition,
    counts.year,
    counts.sex,
    counts.age_from,
    nullif(counts.last_age, 199) as age_to,
    counts.case_status,
    counts.measure,
    counts.value,
    false as is_run_in,
    conditions.minimum_age,
    false as uses_census,
    settings.year_start_month,
    conditions.definition_hash,
    cast(null as text) as measure_hash,
    cast(count(*) over (partition by counts.jurisdiction, counts.condition) as integer) as site_rows,
    settings.washout_days,
    {% for name in epimart.further_sums() %}
        cast(null as bigint) as {{ name }},
    {% endfor %}
    cast(null as text) as counted_conditions,
    case when counts.lacks_ages then 'missing_ages' end as note_codes
from counts
inner join conditions on counts.condition = conditions.condition
cross join {{ ref('claims_settings') }} as settings
