-- depends_on: {{ ref('int_small_area_count_checks') }}

with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

counts as (
    select * from {{ ref('int_small_area_counts') }}
),

population as (
    select
        study,
        area,
        age_from,
        categories,
        sum(cast(population as decimal(24, 8))) as population
    from {{ ref('int_small_area_population') }}
    where population > 0
    group by all
),

classes as (
    select
        found.*,
        studies.geography,
        list_transform(
            list_zip(studies.class_variables, found.categories),
            lambda pair: pair[1] || ' ' || pair[2]  -- noqa: RF02
        ) as labels
    from {{ ref('int_small_area_classes') }} as found
    inner join studies on found.study = studies.study
)

-- Every area by every class, with zeros where nobody lives or nobody was asked.
select
    classes.study,
    areas.area,
    areas.region,
    classes.age_from,
    array_to_string([{{ epimart.age_group_label('classes.age_from', 'standard.age_to') }}] || classes.labels, ', ')
        as class_name,
    standard.weight as standard_weight,
    cast(coalesce(population.population, 0) as double) as population,
    coalesce(counts.respondents, 0) as respondents,
    coalesce(counts.cases, 0) as cases,
    coalesce(counts.known_cases, 0) as known_cases,
    coalesce(counts.new_cases, 0) as new_cases,
    coalesce(counts.half_cases, 0) as half_cases
from classes
inner join {{ ref('stg_areas') }} as areas on classes.geography = areas.geography
inner join {{ ref('int_small_area_standard') }} as standard
    on classes.study = standard.study and classes.age_from = standard.age_from
left join population
    on classes.study = population.study and areas.area = population.area
        and classes.age_from = population.age_from and classes.categories = population.categories
left join counts
    on classes.study = counts.study and areas.area = counts.area
        and classes.age_from = counts.age_from and classes.categories = counts.categories
