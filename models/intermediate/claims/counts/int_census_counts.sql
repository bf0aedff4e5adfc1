with parts as (select * from {{ ref('int_census_parts') }} where is_whole),

registry_deaths as (
    select jurisdiction, age, sum(value) as deaths
    from {{ ref('int_cohort_counts') }}
    where breakdown is null and condition is null and measure = 'deaths'
    group by jurisdiction, age
),

-- Most deaths at 0 to 4 are infants', so deaths are shared as the registry's are, where it has any.
death_shares as (
    select
        spans.*,
        coalesce(sum(registry_deaths.deaths) filter (
            where registry_deaths.age between spans.part_age_from and spans.part_age_to
        ), 0) / nullif(sum(registry_deaths.deaths), 0) as share
    from (
        select distinct jurisdiction, age_from, last_age, part_age_from, part_age_to from parts where share < 1
    ) as spans
    inner join registry_deaths
        on spans.jurisdiction = registry_deaths.jurisdiction
            and registry_deaths.age between spans.age_from and spans.last_age
    group by all
),

cells as (
    select
        jurisdiction,
        parts.condition,
        parts.year,
        parts.sex,
        parts.group_age_from as age_from,
        sum(cast(parts.population * parts.share as decimal(24, 8))) as population,
        case
            when count(parts.deaths) = count(*)
                then sum(cast(parts.deaths * coalesce(death_shares.share, parts.share) as decimal(24, 8)))
        end as deaths,
        min(parts.share) < 1 as is_shared
    from parts
    -- noqa: disable=ST07
    left join death_shares using (jurisdiction, age_from, last_age, part_age_from, part_age_to)
    group by jurisdiction, parts.condition, parts.year, parts.sex, parts.group_age_from
)

-- Running totals are rounded, so that the parts of a five-year group add up to it.
{% for measure in ['population', 'deaths'] %}
    {% set running = 'sum(' ~ measure ~ ') over (partition by jurisdiction, condition, year, sex, floor(age_from / 5)'
        ~ ' order by age_from)' %}
    select
        jurisdiction,
        condition,
        year,
        sex,
        age_from,
        '{{ measure }}' as measure,
        cast(round({{ running }}) - round({{ running }} - {{ measure }}) as bigint) as value,
        is_shared
    from cells
    where {{ measure }} is not null
    {{ 'union all' if not loop.last }}
{% endfor %}
