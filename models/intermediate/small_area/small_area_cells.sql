-- depends_on: {{ ref('small_area_count_checks') }}

with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

counts as (
    select * from {{ ref('small_area_counts') }}
),

population as (
    select study, area, age_from, categories, sum(cast(population as decimal(24, 8))) as population
    from {{ ref('small_area_population') }}
    where population > 0
    group by all
),

classes as (
    select study, age_from, categories from counts
    union
    select study, age_from, categories from population
)

-- Every area by every class, with zeros where nobody lives or nobody was asked.
select
    study,
    area,
    areas.region,
    age_from,
    array_to_string(
        [{{ epimart.age_group_label('age_from', 'standard.age_to') }}] || list_transform(
            list_zip(studies.class_variables, categories), lambda pair: pair[1] || ' ' || pair[2]
        ), ', '
    ) as class_name,
    standard.weight as standard_weight,
    cast(coalesce(population.population, 0) as double) as population,
    coalesce(counts.respondents, 0) as respondents,
    coalesce(counts.cases, 0) as cases,
    coalesce(counts.known_cases, 0) as known_cases,
    coalesce(counts.new_cases, 0) as new_cases,
    coalesce(counts.half_cases, 0) as half_cases
from studies
inner join {{ ref('stg_areas') }} as areas using (geography)
inner join classes using (study)
inner join {{ ref('small_area_standard') }} as standard using (study, age_from)
left join population using (study, area, age_from, categories)
left join counts using (study, area, age_from, categories)
