{% set in_registry = epimart.breakdowns_in(ref('stg_registry')) %}
{% set in_groups = epimart.breakdowns_in(ref('stg_person_groups')) %}
{% set names = (in_registry + in_groups) | join("'), ('") %}
-- depends_on: {{ ref('int_group_spans') }}

-- A census has no subgroups, and a registry's would not add up to it.
with insured as (
    select * from {{ ref('int_insured') }}
    where {{ (in_registry + in_groups) | length }} > 0
        and jurisdiction not in (select census.jurisdiction from {{ ref('stg_census_population') }} as census)
),

coverage as (select * from {{ ref('int_coverage') }}),

spans as (
    select person_key, '' as breakdown, '' as subgroup, covered_from as starts_on, first_day, last_day
    from {{ ref('int_spans') }}
    where false
    {% for name in in_registry + in_groups %}
        union all
        select
            person_key,
            '{{ name }}' as breakdown,
            subgroup_of_{{ name }} as subgroup,
            {{ 'covered_from' if name in in_registry else 'first_day' }} as starts_on,
            first_day,
            last_day
        from {{ ref('int_spans' if name in in_registry else 'int_group_spans') }}
        where problem is null
    {% endfor %}
),

people as (
    select coverage.person_key, breakdowns.breakdown, coverage.first_day, coverage.last_day
    from (
        select person_key, min(first_day) as first_day, max(last_day) as last_day from coverage group by person_key
    ) as coverage
    cross join (values ('{{ names }}')) as breakdowns (breakdown)
),

-- Most people have one subgroup on all their covered days. Only the others are followed year by year.
choices as (
    select
        people.person_key,
        people.breakdown,
        case
            when count(spans.subgroup) = 0 then 'unknown'
            when min(spans.subgroup) = max(spans.subgroup) and (
                    people.breakdown in ('{{ in_registry | join("', '") }}')
                    or bool_or(spans.first_day <= people.first_day and spans.last_day >= people.last_day)
                ) then min(spans.subgroup)
        end as only_subgroup
    from people
    left join spans on people.person_key = spans.person_key and people.breakdown = spans.breakdown
    group by people.person_key, people.breakdown
),

movers as (select person_key, breakdown from choices where only_subgroup is null),

middles as (
    select
        years.jurisdiction,
        years.year,
        {{ epimart.first_day_of('years.year') }} as first_day,
        {{ epimart.first_day_of('years.year + 1') }} - 1 as last_day,
        {{ epimart.middle_of('years.year') }} as middle
    from {{ ref('int_collection_years') }} as years
    cross join {{ ref('claims_settings') }} as settings
),

distances as (
    select
        movers.person_key,
        movers.breakdown,
        middles.year,
        middles.middle,
        {{ epimart.day_number('least(greatest(middles.middle, coverage.first_day), coverage.last_day)') }}
        - {{ epimart.day_number('middles.middle') }} as distance
    from movers
    inner join {{ ref('int_people') }} as people on movers.person_key = people.person_key
    inner join coverage on movers.person_key = coverage.person_key
    inner join middles
        on people.jurisdiction = middles.jurisdiction
            and coverage.first_day <= middles.last_day and coverage.last_day >= middles.first_day
),

-- The covered day nearest to the middle, and the earlier on a tie.
deciding_days as (
    select person_key, breakdown, year, middle + min_by(distance, abs(4 * distance + 1)) as day
    from distances
    group by person_key, breakdown, year, middle
),

-- Of spans that start together, one with a value counts, and then the first in alphabetical order.
ranked_spans as (
    select
        spans.*,
        row_number() over (
            partition by spans.person_key, spans.breakdown
            order by spans.starts_on desc, spans.subgroup = 'unknown' asc, spans.subgroup asc
        ) as precedence
    from spans
    inner join movers on spans.person_key = movers.person_key and spans.breakdown = movers.breakdown
),

years as (
    select
        days.person_key,
        days.breakdown,
        days.year,
        coalesce(min_by(ranked_spans.subgroup, ranked_spans.precedence), 'unknown') as subgroup
    from deciding_days as days
    left join ranked_spans
        on days.person_key = ranked_spans.person_key and days.breakdown = ranked_spans.breakdown
            and days.day between ranked_spans.first_day and ranked_spans.last_day
    group by days.person_key, days.breakdown, days.year
),

-- Years in a row have the same difference from their number.
numbered as (
    select *, year - row_number() over (partition by person_key, breakdown, subgroup order by year) as run
    from years
),

runs as (
    select person_key, breakdown, subgroup, min(year) as first_year, max(year) as last_year
    from numbered
    group by person_key, breakdown, subgroup, run
    union all
    select person_key, breakdown, only_subgroup as subgroup, 0 as first_year, 9999 as last_year
    from choices
    where only_subgroup is not null
)

select
    insured.person_key,
    insured.jurisdiction,
    insured.sex,
    insured.age_zero_year,
    insured.at_risk_from,
    runs.breakdown,
    runs.subgroup,
    greatest(insured.first_year, runs.first_year) as first_year,
    least(insured.last_year, runs.last_year) as last_year
from insured
inner join runs
    on insured.person_key = runs.person_key
        and insured.first_year <= runs.last_year and insured.last_year >= runs.first_year
