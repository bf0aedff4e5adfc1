{{ config(post_hook="{{ epimart.report_messages() }}") }}

with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

population as (
    select * from {{ ref('int_small_area_population') }}
),

neighbors as (
    select * from {{ ref('int_small_area_neighbors') }}
),

ages as (
    select distinct
        study,
        first_age,
        last_age,
        coalesce(last_age, 999) as closed_age
    from population
),

needed_ages as (
    select
        studies.study,
        unnest(range(studies.bands[1], greatest(studies.bands[-1], max(ages.first_age)) + 1)) as age
    from studies
    left join ages on studies.study = ages.study
    group by studies.study, studies.bands
),

named_regions as (
    select
        neighbors.study,
        studies.geography,
        unnest([neighbors.region, neighbors.neighbor]) as region
    from neighbors
    inner join studies on neighbors.study = studies.study
),

unnested_ages as (
    select
        ages.study,
        format(
            'area_population has the ages {}, which do not nest in the bands {}. Change age_bands',
            min({{ epimart.age_group_label('ages.first_age', 'ages.last_age') }}), studies.bands
        ) as fault
    from ages
    inner join studies on ages.study = studies.study
    where list_has_any(studies.bands, range(ages.first_age + 1, ages.closed_age + 1))
    group by ages.study, studies.bands
),

missing_age as (
    select
        needed_ages.study,
        format(
            '{} has no rows for age {}. Add them, or change age_bands',
            min(studies.population_from), min(needed_ages.age)
        ) as fault
    from needed_ages
    inner join studies on needed_ages.study = studies.study
    anti join ages on needed_ages.study = ages.study and needed_ages.age between ages.first_age and ages.closed_age
    group by needed_ages.study
),

missing_breakdown as (
    select
        population.study,
        format(
            'area_population is not broken down by {} in every row. Add it, or take it out of class_variables',
            min(list_extract(studies.class_variables, list_position(population.categories, null)))
        ) as fault
    from population
    inner join studies on population.study = studies.study
    where list_count(population.categories) < len(population.categories)
    group by population.study
),

mixed_breakdowns as (
    select
        study,
        format(
            'some rows of area_population are broken down by {} and others by {}. '
            || 'Remove totals, and fill in empty cells', min(breakdown_columns), max(breakdown_columns)
        ) as fault
    from population
    group by study
    having count(distinct breakdown_columns) > 1
),

unfit_standard as (
    select
        standard.study,
        format(
            'the standard population {} is unknown or has nobody from age {}. '
            || 'Change small_area_standard_population or age_bands',
            min(settings.small_area_standard_population), min(standard.age_from)
        ) as fault
    from {{ ref('int_small_area_standard') }} as standard
    cross join {{ ref('small_area_settings') }} as settings
    where coalesce(standard.weight, 0) <= 0
    group by standard.study
),

no_neighbors as (
    select
        studies.study,
        'the spatial model needs regions in the table areas, and their pairs in region_neighbors. Add them' as fault
    from studies
    anti join neighbors on studies.study = neighbors.study
    where list_contains(studies.models, 'spatial')
),

unknown_region as (
    select
        named.study,
        format(
            'region_neighbors has regions that the table areas lacks ({}). Correct or remove them',
            array_to_string(list_slice(list_sort(list(distinct named.region)), 1, 10), ', ')
        ) as fault
    from named_regions as named
    anti join {{ ref('stg_areas') }} as areas on named.geography = areas.geography and named.region = areas.region
    group by named.study
),

errors as (
    {{ epimart.study_error('unnested_ages', about='study') }}
    union all
    {{ epimart.study_error('missing_age', about='study') }}
    union all
    {{ epimart.study_error('missing_breakdown', about='study') }}
    union all
    {{ epimart.study_error('mixed_breakdowns', about='study') }}
    union all
    {{ epimart.study_error('unfit_standard', about='study') }}
    union all
    {{ epimart.study_error('no_neighbors', about='study') }}
    union all
    {{ epimart.study_error('unknown_region', about='study') }}
),

places as (
    select distinct
        study,
        area
    from population
    where study in (select studies.study from studies where studies.population_from = 'area_population')
),

classes as (
    select distinct
        study,
        age_from,
        categories
    from population
),

-- Census files often leave out their zeros, so a gap is no error.
omitted_cells as (
    select
        classes.*,
        places.area
    from places
    inner join classes on places.study = classes.study
    anti join population
        on places.study = population.study and places.area = population.area
            and classes.age_from = population.age_from and classes.categories = population.categories
),

missing_cells as (
    select
        format(
            'Study {}: area_population has no row for {} cells, such as {}. They count as 0 people. '
            || 'Add them, even as 0.',
            study, count(*), min(array_to_string([area, 'from age ' || age_from] || categories, ', '))
        ) as message
    from omitted_cells
    where study not in (select errors.study from errors)
    group by study
)

select finding, severity, message from errors
union all
{{ epimart.finding('missing_cells', 'warning') }}
