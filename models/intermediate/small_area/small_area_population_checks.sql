{{ config(post_hook="{{ epimart.report_messages() }}") }}

with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

population as (
    select * from {{ ref('small_area_population') }}
),

neighbors as (
    select * from {{ ref('small_area_neighbors') }}
),

ages as (
    select distinct study, first_age, last_age from population
),

faults as (
    select study, format(
        'area_population has the ages {}, which do not nest in the bands {}. Change age_bands',
        min({{ epimart.age_group_label('ages.first_age', 'ages.last_age') }}), studies.bands
    ) as fault
    from ages
    inner join studies using (study)
    where len(list_filter(studies.bands, lambda bound: bound > ages.first_age and bound <= coalesce(ages.last_age, 999))) > 0
    group by study, studies.bands
    union all
    select study, format('area_population has no rows for age {}. Add them, or change age_bands', min(age))
    from (
        select study, unnest(range(min(studies.bands[1]), greatest(min(studies.bands[-1]), max(ages.first_age)) + 1)) as age
        from studies
        left join ages using (study)
        group by study
    ) as needed
    where not exists (
        select 1 from ages
        where ages.study = needed.study and needed.age between ages.first_age and coalesce(ages.last_age, 999)
    )
    group by study
    union all
    select study, format(
        'area_population is not broken down by {} in every row. Add it, or take it out of class_variables',
        min(studies.class_variables[list_position(population.categories, null)])
    )
    from population
    inner join studies using (study)
    where list_count(population.categories) < len(population.categories)
    group by study
    union all
    select study, format(
        'some rows of area_population are broken down by {} and others by {}. Remove totals, and fill in empty cells',
        min(breakdown_columns), max(breakdown_columns)
    )
    from population
    group by study
    having count(distinct breakdown_columns) > 1
    union all
    select study, format(
        'the standard population {} is unknown or has nobody from age {}. Change small_area_standard_population or age_bands',
        min(settings.small_area_standard_population), min(standard.age_from)
    )
    from {{ ref('small_area_standard') }} as standard
    cross join {{ ref('small_area_settings') }} as settings
    where coalesce(standard.weight, 0) <= 0
    group by study
    union all
    select study, 'the spatial model needs regions in the table areas, and their pairs in region_neighbors. Add them'
    from studies
    anti join neighbors using (study)
    where list_contains(studies.models, 'spatial')
    union all
    select named.study, format(
        'region_neighbors has regions that the table areas lacks ({}). Correct or remove them',
        array_to_string(list_sort(list(distinct named.region))[:10], ', ')
    )
    from (select study, unnest([region, neighbor]) as region from neighbors) as named
    inner join studies on named.study = studies.study
    anti join {{ ref('stg_areas') }} as areas on studies.geography = areas.geography and named.region = areas.region
    group by named.study
)

select
    'error' as severity,
    format('Study {}: {}.', study, fault) as message
from faults
