with cells as (
    select
        census.jurisdiction,
        age_groups.condition,
        census.year,
        census.sex,
        age_groups.age_from,
        age_groups.age_to,
        sum(census.population) as population,
        case when count(census.deaths) = count(*) then sum(census.deaths) end as deaths,
        -- With no overlaps, which are checked, this tells whether the rows fill the group.
        sum(coalesce(census.age_to, 999) - census.age_from + 1)
        = coalesce(age_groups.age_to, 999) - age_groups.age_from + 1 as is_whole
    from {{ epimart.input_table('census_population') }} as census
    inner join {{ ref('int_age_groups') }} as age_groups
        on census.age_from >= age_groups.age_from and coalesce(census.age_to, 999) <= coalesce(age_groups.age_to, 999)
    group by census.jurisdiction, age_groups.condition, census.year, census.sex, age_groups.age_from, age_groups.age_to
)

{% for measure in ['population', 'deaths'] %}
    select
        jurisdiction,
        condition,
        year,
        sex,
        age_from,
        '{{ measure }}' as measure,
        cast(round({{ measure }}) as bigint) as value
    from cells
    where is_whole and {{ measure }} is not null
    {{ 'union all' if not loop.last }}
{% endfor %}
