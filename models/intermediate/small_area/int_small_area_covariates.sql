-- depends_on: {{ ref('int_small_area_study_checks') }}

with named as (
    select
        study,
        geography,
        year,
        unnest(covariates) as covariate
    from {{ ref('stg_small_area_studies') }}
),

-- All areas take one year, the nearest to the study's and the earlier on a tie.
of_nearest_year as (
    select
        named.study,
        given.* exclude (geography)  -- noqa: RF02
    from named
    inner join {{ ref('stg_area_covariates') }} as given
        on named.geography = given.geography and named.covariate = given.covariate
    qualify given.year is null or given.year = arg_min(given.year, [abs(given.year - named.year), given.year])
            over (partition by named.study, named.covariate)
)

-- A row without a year stands in where that year has none.
select * from of_nearest_year  -- noqa: AM04
qualify year is not distinct from max(year) over (partition by study, covariate, area)
