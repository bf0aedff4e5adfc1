-- depends_on: {{ ref('int_small_area_study_checks') }}

with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

population as (
    select * from {{ ref('stg_area_population') }}
)

-- The population's own ages are kept, so that the checks can tell whether they fit the bands.
select
    studies.study,
    population.area,
    {{ epimart.band_of('population.age_from', 'studies.bands') }} as age_from,
    list_transform(
        studies.class_variables,
        lambda variable: lower(if(variable = 'sex', population.sex, population.breakdown[variable]))  -- noqa: RF02
    ) as categories,
    population.age_from as first_age,
    population.age_to as last_age,
    map_keys(population.breakdown) as breakdown_columns,
    -- An exact sum does not depend on the order of the rows.
    cast(sum(cast(population.population as decimal(24, 8))) as double) as population
from studies
inner join population
    on studies.geography = population.geography and studies.year = population.year
        and studies.scenario = population.scenario
where studies.population_from = 'area_population' and coalesce(population.age_to >= studies.bands[1], true)
group by all
union all
select
    study,
    area,
    age_from,
    categories,
    age_from as first_age,
    age_to as last_age,
    [] as breakdown_columns,
    population
from {{ ref('int_survey_population') }}
where method = 'small_area'
