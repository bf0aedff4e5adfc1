with fits as (
    select
        *,
        if(measure = 'prevalence', 100, 1000) as per,
        case when not is_converged then 'The chains have not converged.' end as convergence_note
    from {{ ref('int_small_area_fits') }}
    where level in ('area', 'region', 'total')
),

studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

areas as (
    select * from {{ ref('stg_areas') }}
),

places as (
    select
        study,
        unnest(['area', 'region']) as level,
        unnest([area, region]) as place,
        respondents
    from {{ ref('int_small_area_cells') }}
),

unsampled as (
    select
        study,
        level,
        place,
        'Nobody here was surveyed, so this is the model''s prediction.' as note
    from places
    group by study, level, place
    having sum(respondents) = 0
)

select
    fits.study,
    fits.model,
    fits.level,
    fits.area,
    fits.measure,
    fits.is_standardized,
    fits.age_from,
    fits.age_to,
    {{ epimart.age_group_label('fits.age_from', 'fits.age_to') }} as age_group,
    studies.condition,
    studies.geography,
    studies.year,
    coalesce(areas.name, fits.area) as area_name,
    areas.region,
    case when fits.is_standardized then settings.small_area_standard_population end as standard_population,
    fits.is_selected,
    fits.population,
    fits.cases,
    fits.cases_ci_lower,
    fits.cases_ci_upper,
    fits.per,
    fits.estimate * fits.per as estimate,
    fits.se * fits.per as se,
    fits.ci_lower * fits.per as ci_lower,
    fits.ci_upper * fits.per as ci_upper,
    fits.se / nullif(fits.estimate, 0) as cv,
    fits.probability_above_overall,
    fits.rank,
    fits.rank_ci_lower,
    fits.rank_ci_upper,
    fits.r_hat,
    fits.ess,
    fits.ess_tail,
    fits.is_converged,
    nullif(concat_ws(
        ' ', {{ epimart.small_area_warning('fits') }}, {{ epimart.population_note('studies') }},
        case
            when fits.population = 0 then 'The population is 0.'
            when fits.estimate is null then 'An age band has no population, so there is no age-adjusted rate.'
            else nullif(concat_ws(' ', fits.convergence_note, unsampled.note, fits.note), '')
        end
    ), '') as note
from fits
inner join studies on fits.study = studies.study
cross join {{ ref('small_area_settings') }} as settings
left join areas on studies.geography = areas.geography and fits.level = 'area' and fits.area = areas.area
left join unsampled on fits.study = unsampled.study and fits.level = unsampled.level and fits.area = unsampled.place
order by all
