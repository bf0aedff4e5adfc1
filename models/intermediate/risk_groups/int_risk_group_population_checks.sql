{{ config(post_hook="{{ epimart.report_messages() }}") }}

with studies as (
    select
        studies.*,
        settings.risk_group_split_ages as splits_ages
    from {{ ref('stg_risk_group_studies') }} as studies
    cross join {{ ref('risk_group_settings') }} as settings
    where studies.age_bands is not null and studies.population_from = 'area_population'
),

areas as (select * from {{ ref('stg_areas') }}),

cells as (select * from {{ ref('stg_area_population') }}),

population as (select * from {{ ref('int_risk_group_population') }}),

age_groups as (
    select distinct
        studies.study,
        studies.geography,
        studies.age_bands,
        studies.splits_ages,
        cells.scenario,
        cells.year,
        cells.sex,
        cells.age_from,
        cells.age_to
    from studies
    inner join cells on studies.geography = cells.geography
),

bounds as (
    select
        *,
        unnest(age_bands) as bound
    from age_groups
),

ages as (
    select distinct
        study,
        scenario,
        year,
        unnest(range(age_bands[1], age_bands[-1] + 1)) as age
    from age_groups
),

periods as (
    select distinct
        study,
        scenario,
        year
    from population
),

unknown_geography as (
    select
        studies.study,
        format('the geography {} is not in both areas and area_population. Add it', studies.geography) as fault
    from studies
    anti join age_groups on studies.study = age_groups.study
),

unfit_ages as (
    select
        study,
        format(
            'the population''s ages {} do not fit the age bands, one of which starts at {}. {}',
            arg_min({{ epimart.age_group_label('age_from', 'age_to') }}, [bound, age_from]), min(bound),
            if(
                bool_or(age_to is null), 'Start the last band no later than the open group',
                'Change the bands, or set risk_group_split_ages to share such groups evenly'
            )
        ) as fault
    from bounds
    where bound > age_from and (age_to is null or (bound <= age_to and not splits_ages))
    group by study
),

missing_age as (
    select
        ages.study,
        format('area_population has no row for age {}, which its age bands cover. Add it', min(ages.age)) as fault
    from ages
    anti join age_groups
        on ages.study = age_groups.study and ages.scenario = age_groups.scenario and ages.year = age_groups.year
            and ages.age between age_groups.age_from and coalesce(age_groups.age_to, 999)
    group by ages.study
),

unpeopled_area as (
    select
        studies.study,
        format(
            'the area {} has no population in {} ({} such areas). '
            || 'Add its rows to area_population, or take it out of areas',
            min(areas.area),
            arg_min(periods.year || ', scenario ' || periods.scenario, (areas.area, periods.year, periods.scenario)),
            count(distinct areas.area)
        ) as fault
    from studies
    inner join areas on studies.geography = areas.geography
    inner join periods on studies.study = periods.study
    anti join population as given
        on studies.study = given.study and areas.area = given.area and periods.scenario = given.scenario
            and periods.year = given.year
    group by studies.study
),

no_growth as (
    select
        study,
        format(
            'region_population cannot grow the cell {}. Each area needs a region that has people of that sex and age '
            || 'in the base year, and the same age groups in every year',
            min(format('{} (region {}), {} from age {} in {}', area, coalesce(region, 'none'), sex, age_from, year))
        ) as fault
    from population
    where lacks_growth
    group by study
),

no_base_year as (
    select
        studies.study,
        'region_population shares no year with area_population, so it has no base year. Add that year' as fault
    from studies
    inner join {{ ref('stg_region_population') }} as regional on studies.geography = regional.geography
    left join age_groups on studies.study = age_groups.study and regional.year = age_groups.year
    group by studies.study
    having count(age_groups.year) = 0
),

early_year as (
    select
        studies.study,
        format(
            'region_population has {}, which is before any year that it shares with area_population, so those rows '
            || 'would not be used. Remove them, or add that year to area_population', min(regional.year)
        ) as fault
    from studies
    inner join {{ ref('stg_region_population') }} as regional on studies.geography = regional.geography
    anti join periods on studies.study = periods.study and regional.year = periods.year
    where studies.study in (select known.study from periods as known)
    group by studies.study
),

-- Some publishers omit empty cells, so a row that only other areas have is no error.
omitted as (
    select
        usual.*,
        areas.area
    from age_groups as usual
    inner join areas on usual.geography = areas.geography
    anti join cells as given
        on areas.geography = given.geography and areas.area = given.area and usual.scenario = given.scenario
            and usual.year = given.year and usual.sex = given.sex
            and usual.age_from between given.age_from and coalesce(given.age_to, 999)
    where coalesce(usual.age_to, 999) >= usual.age_bands[1]
),

missing_cells as (
    select
        format(
            'Study {}: area_population lacks rows that other areas have, such as {} ({} such areas). They count as 0 '
            || 'people. Add them, with 0 where that is so.',
            study, min(format('{}, {} from age {} in {}', area, sex, age_from, year)), count(distinct area)
        ) as message
    from omitted
    group by study
)

{{ epimart.study_error('unknown_geography') }}
union all
{{ epimart.study_error('unfit_ages') }}
union all
{{ epimart.study_error('missing_age') }}
union all
{{ epimart.study_error('unpeopled_area') }}
union all
{{ epimart.study_error('no_growth') }}
union all
{{ epimart.study_error('no_base_year') }}
union all
{{ epimart.study_error('early_year') }}
union all
{{ epimart.finding('missing_cells', 'warning') }}
