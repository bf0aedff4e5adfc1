with geographies as (
    select distinct geography from {{ ref('stg_risk_group_studies') }}
),

own_cells as (
    select
        cells.*,
        areas.region
    from {{ ref('stg_area_population') }} as cells
    inner join {{ ref('stg_areas') }} as areas on cells.geography = areas.geography and cells.area = areas.area
    semi join geographies on cells.geography = geographies.geography
),

region_cells as (
    select cells.*
    from {{ ref('stg_region_population') }} as cells
    semi join geographies on cells.geography = geographies.geography
),

own_periods as (
    select distinct
        geography,
        scenario,
        year
    from own_cells
),

region_periods as (
    select distinct
        geography,
        scenario,
        year
    from region_cells
),

-- Each regional projection starts from the latest year before it that both tables have, in its own scenario if it can.
projections as (
    select
        target.*,
        own.year as base_year,
        own.scenario as area_scenario,
        regional.scenario as region_scenario
    from region_periods as target
    inner join own_periods as own on target.geography = own.geography and target.year >= own.year
    inner join region_periods as regional on own.geography = regional.geography and own.year = regional.year
    anti join own_periods as given
        on target.geography = given.geography and target.scenario = given.scenario and target.year = given.year
    qualify row_number() over (
            partition by target.geography, target.scenario, target.year
            order by
                own.scenario not in (target.scenario, 'main'),
                own.year desc,
                own.scenario != target.scenario,
                own.scenario asc,
                regional.scenario != target.scenario, regional.scenario != 'main', regional.scenario asc
        ) = 1
),

ages as (
    select distinct
        geography,
        region,
        sex,
        age_from,
        coalesce(age_to, 999) as last_age
    from own_cells
),

-- The region's cells that overlap an area's cell: the one that holds it, or the several that it holds.
overlapping as (
    select
        ages.*,
        region_cells.scenario,
        region_cells.year,
        sum(region_cells.population order by region_cells.age_from) as population,
        [min(region_cells.age_from), max(coalesce(region_cells.age_to, 999))] as span
    from ages
    inner join region_cells
        on ages.geography = region_cells.geography and ages.region = region_cells.region and ages.sex = region_cells.sex
    where region_cells.age_from <= ages.last_age and coalesce(region_cells.age_to, 999) >= ages.age_from
    group by all
),

grown as (
    select
        cells.* replace (
            projections.scenario as scenario,
            projections.year as year,
            case
                when cells.population = 0 then 0
                when later.span = base.span and base.population > 0
                    then cells.population * (later.population / base.population)
            end as population
        )
    from own_cells as cells
    inner join projections
        on cells.geography = projections.geography and cells.scenario = projections.area_scenario
            and cells.year = projections.base_year
    {% for alias, scenario, year in [('base', 'region_scenario', 'base_year'), ('later', 'scenario', 'year')] %}
        left join overlapping as {{ alias }}
            on cells.geography = {{ alias }}.geography and cells.region = {{ alias }}.region
                and cells.sex = {{ alias }}.sex and cells.age_from = {{ alias }}.age_from
                and coalesce(cells.age_to, 999) = {{ alias }}.last_age
                and projections.{{ scenario }} = {{ alias }}.scenario and projections.{{ year }} = {{ alias }}.year
    {% endfor %}
)

select * from own_cells  -- noqa: AM04
union all
select * from grown
