{{ config(post_hook="{{ epimart.report_messages() }}") }}

with named as (
    select
        study,
        geography,
        year,
        unnest(covariates) as covariate
    from {{ ref('stg_small_area_studies') }}
),

given as (
    select
        *,
        count(*) over (partition by study, covariate, area) > 1 as is_repeated
    from {{ ref('int_small_area_covariates') }}
),

offered as (
    select
        geography,
        array_to_string(list_sort(list(distinct covariate))[:20], ', ') as names
    from {{ ref('stg_area_covariates') }}
    group by geography
),

summaries as (
    select
        named.*,
        max(given.year) as used_year,
        count(*) as areas,
        count(*) filter (given.area is null) as gaps,
        min(areas.area) filter (given.area is null) as first_gap,
        min(given.area) filter (given.is_repeated) as repeated_area,
        min(given.written || ' for ' || given.area) filter (given.value is null) as no_number,
        min(given.value) = max(given.value) as is_constant
    from named
    inner join {{ ref('stg_areas') }} as areas on named.geography = areas.geography
    left join given on named.study = given.study and named.covariate = given.covariate and areas.area = given.area
    where not starts_with(named.covariate, 'claims:')
    group by named.study, named.geography, named.year, named.covariate
),

bad_covariate as (
    select
        summaries.study,
        'area_covariates has ' || case
            when not exists (
                    select 1 from given where given.study = summaries.study and given.covariate = summaries.covariate
                )
                then format(
                        'no values of {} for {}, but {}. Add them, or correct covariates',
                        summaries.covariate, summaries.geography, coalesce('has ' || offered.names, 'no others either')
                    )
            when summaries.repeated_area is not null
                then format(
                        'several values of {} for {}. Keep one a year', summaries.covariate, summaries.repeated_area
                    )
            when summaries.no_number is not null
                then format(
                        'the {} {}, which is no number. Leave it empty, or translate it in column_map',
                        summaries.covariate, summaries.no_number
                    )
            when summaries.gaps > settings.max_unusable_share * summaries.areas or summaries.gaps = summaries.areas
                then format(
                        'no {} for {} of {} areas, such as {}. Add them, check the codes, or raise max_unusable_share',
                        summaries.covariate, summaries.gaps, summaries.areas, summaries.first_gap
                    )
            when summaries.is_constant
                then format('the same {} for every area. Take it out of covariates', summaries.covariate)
        end as fault
    from summaries
    cross join {{ ref('settings') }} as settings
    left join offered on summaries.geography = offered.geography
),

sound as (
    select summaries.* from summaries
    anti join bad_covariate on summaries.study = bad_covariate.study and bad_covariate.fault is not null
),

filled_covariate as (
    select
        format(
            'Study {}: area_covariates has no {} for {} of {} areas, such as {}. Each takes the mean of its region, '
            || 'or else of all areas, and its estimates have a note.', study, covariate, gaps, areas, first_gap
        ) as message
    from sound
    where gaps > 0
),

other_year as (
    select format('Study {}: {} is that of {}, the nearest year to {}.', study, covariate, used_year, year) as message
    from sound
    where used_year != year
)

{{ epimart.study_error('bad_covariate', where='fault is not null') }}
union all
{{ epimart.finding('filled_covariate', 'warning') }}
union all
{{ epimart.finding('other_year', 'info') }}
