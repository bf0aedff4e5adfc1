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
),

-- What clusters add to the variance that the weights alone would give, pooled over the areas.
clustering as (
    select
        {% for part in ['prevalence', 'conditional_incidence'] %}
            greatest(
                sum((kish_size * se) ^ 2 order by area) filter (measure = '{{ part }}')
                / nullif(sum(kish_size * rate * (1 - rate) order by area) filter (measure = '{{ part }}'), 0),
                1
            ) as {{ part }},
        {% endfor %}
        study
    from {{ ref('int_small_area_direct_rates') }}
    where level = 'area'
    group by study
),

-- Sums are ordered so that every build gives the same bits.
weighted as (
    select
        {% for name, term in {
            'everyone': '1', 'squares': 'weight', 'cases': 'cast(is_case as integer)',
            'known': 'cast(is_case and new_case is not null as integer)',
            'known_squares': 'if(is_case and new_case is not null, weight, 0)',
            'new_cases': 'cast(new_case as double)', 'halves': 'cast(new_case = 0.5 as integer)'
        }.items() %}
            sum(weight * {{ term }} order by respondent) as {{ name }},
        {% endfor %}
        study,
        area,
        age_from,
        categories
    from {{ ref('int_small_area_respondents') }}
    where problem is null and weight > 0
        and study in (select studies.study from studies where studies.counts = 'effective')
    group by study, area, age_from, categories
),

-- A cell's weights are scaled to add up to Kish's effective size, less for clustering.
effective as (
    select
        weighted.*,
        weighted.everyone / weighted.squares / clustering.prevalence as scale,
        weighted.known / nullif(weighted.known_squares, 0) / clustering.conditional_incidence as known_scale
    from weighted
    inner join clustering on weighted.study = clustering.study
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
    coalesce(counts.half_cases, 0) as half_cases,
    coalesce(effective.scale * effective.everyone, 0) as effective_respondents,
    coalesce(effective.scale * effective.cases, 0) as effective_cases,
    coalesce(effective.known_scale * effective.known, 0) as effective_known_cases,
    coalesce(effective.known_scale * effective.new_cases, 0) as effective_new_cases,
    coalesce(effective.known_scale * effective.halves, 0) as effective_half_cases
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
left join effective
    on classes.study = effective.study and areas.area = effective.area
        and classes.age_from = effective.age_from and classes.categories = effective.categories
