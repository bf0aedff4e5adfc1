{{ config(post_hook="{{ epimart.report_messages() }}") }}

{% set limits = epimart.small_area_limits() %}

with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

settings as (
    select * from {{ ref('small_area_settings') }}
),

geographies as (
    select
        geography,
        count(*) as areas,
        count(distinct region) as regions,
        min(area) filter (region is null) as area_without_region
    from {{ ref('stg_areas') }}
    group by geography
),

bad_study as (
    select
        studies.study,
        case
            when count(*) over (partition by studies.study) > 1
                then 'small_area_studies has several rows of this name. Keep one'
            when studies.bands is null then 'age_bands must be rising whole numbers, such as 20;45;65'
            when not list_has_all(['basic', 'extended', 'spatial', 'neighbors'], studies.models)
                then format('models cannot be {}. List any of basic, extended, spatial and neighbors', studies.models)
            when studies.prior not in ('paper', 'learned')
                then format('prior cannot be {}. Write paper or learned', studies.prior)
            when studies.counts not in ('respondents', 'effective')
                then format('counts cannot be {}. Write respondents or effective', studies.counts)
            when studies.select_by not in ('d', 'loo')
                then format('select_by cannot be {}. Write d or loo', studies.select_by)
            when len(studies.covariates) > {{ limits.covariates }}
                then 'covariates can list {{ limits.covariates }} at most. Remove some'
            when len(studies.class_variables) > {{ limits.class_variables }}
                then 'class_variables can list {{ limits.class_variables }} variables at most. Remove some'
            when geographies.geography is null
                then format('the table areas has no geography {}. Add it, or correct the name', studies.geography)
            when studies.population_from = 'area_population' and studies.known_scenarios is null
                then format('area_population has no rows for {} in {}. Add them', studies.geography, studies.year)
            when studies.population_from = 'area_population'
                and not list_contains(studies.known_scenarios, studies.scenario)
                then format('area_population has the scenarios {}. Name one as the scenario', studies.known_scenarios)
            when geographies.regions > 0 and geographies.area_without_region is not null
                then 'the area ' || geographies.area_without_region
                    || ' has no region in the table areas. Give every area one, or none'
            when geographies.areas * len(studies.bands) > {{ limits.area_bands }}
                then 'areas times age bands can be {{ limits.area_bands }} at most. Use fewer bands, or split the study'
            when list_contains(studies.models, 'spatial') and geographies.regions > {{ limits.spatial_regions }}
                then 'the spatial model takes {{ limits.spatial_regions }} regions at most. Use larger regions'
            when settings.small_area_prior_off_diagonal >= settings.small_area_prior_diagonal
                then 'small_area_prior_off_diagonal must be below small_area_prior_diagonal'
        end as fault
    from studies
    cross join settings
    left join geographies on studies.geography = geographies.geography
)

{{ epimart.study_error('bad_study', where='fault is not null') }}
