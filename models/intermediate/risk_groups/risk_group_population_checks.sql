{{ config(post_hook="{{ epimart.report_messages() }}") }}

with studies as (
    select * from {{ ref('stg_risk_group_studies') }} cross join {{ ref('risk_group_settings') }}
    where age_bands is not null
),

areas as (select * from {{ ref('stg_areas') }}),

population as (select * from {{ ref('risk_group_population') }}),

cells as (select * from {{ ref('stg_area_population') }}),

age_groups as (select distinct geography, scenario, year, age_from, age_to from cells),

bounds as (select *, unnest(age_bands) as bound from studies),

ages as (
    select study, geography, scenario, year, unnest(range(age_bands[1], age_bands[-1] + 1)) as age
    from studies
    inner join (select distinct geography, scenario, year from age_groups) using (geography)
),

faults as (
    select study, format('the geography {} is not in both areas and area_population. Add it', geography) as fault
    from studies
    anti join age_groups using (geography)
    union all
    select study, format(
        'the population''s ages {} do not fit the age bands, one of which starts at {}. {}',
        arg_min({{ epimart.age_group_label('age_from', 'age_to') }}, [bound, age_from]), min(bound),
        if(
            bool_or(age_to is null), 'Start the last band no later than the open group',
            'Change the bands, or set risk_group_split_ages to share such groups evenly'
        )
    )
    from bounds
    inner join age_groups using (geography)
    where bound > age_from and (age_to is null or (bound <= age_to and not risk_group_split_ages))
    group by study
    union all
    select study, format('area_population has no row for age {}, which its age bands cover. Add it', min(age))
    from ages
    anti join age_groups
        on ages.geography = age_groups.geography and ages.scenario = age_groups.scenario and ages.year = age_groups.year
            and ages.age between age_groups.age_from and coalesce(age_groups.age_to, 999)
    group by study
    union all
    select study, format(
        'the area {} has no population in {} ({} such areas). Add its rows to area_population, or take it out of areas',
        min(area), arg_min(year || ', scenario ' || scenario, (area, year, scenario)), count(distinct area)
    )
    from studies
    inner join areas using (geography)
    inner join (select distinct study, scenario, year from population) using (study)
    anti join population using (study, area, scenario, year)
    group by study
    union all
    select study, format(
        'region_population cannot grow the cell {}. Each area needs a region that has people of that sex and age in '
        || 'the base year, and the same age groups in every year',
        min(format('{} (region {}), {} from age {} in {}', area, coalesce(region, 'none'), sex, age_from, year))
    )
    from population
    where lacks_growth
    group by study
    union all
    select study, 'region_population shares no year with area_population, so it has no base year. Add that year'
    from studies
    inner join {{ epimart.input_table('region_population') }} as regional using (geography)
    left join (select distinct geography, year, true as is_shared from age_groups) using (geography, year)
    group by study
    having count(is_shared) = 0
),

-- Some publishers omit empty cells, so a row that only other areas have is no error.
omitted as (
    select
        studies.study,
        areas.area,
        usual.sex,
        usual.age_from,
        usual.year
    from (select distinct geography, scenario, year, sex, age_from, age_to from cells) as usual
    inner join studies on usual.geography = studies.geography and coalesce(usual.age_to, 999) >= studies.age_bands[1]
    inner join areas on usual.geography = areas.geography
    anti join cells
        on areas.geography = cells.geography and areas.area = cells.area and usual.scenario = cells.scenario
            and usual.year = cells.year and usual.sex = cells.sex
            and usual.age_from between cells.age_from and coalesce(cells.age_to, 999)
)

select
    'error' as severity,
    format('Study {}: {}.', study, fault) as message
from faults
union all
select
    'warning' as severity,
    format(
        'Study {}: area_population lacks rows that other areas have, such as {} ({} such areas). They count as 0 '
        || 'people. Add them, with 0 where that is so.',
        study, min(format('{}, {} from age {} in {}', area, sex, age_from, year)), count(distinct area)
    ) as message
from omitted
group by study
