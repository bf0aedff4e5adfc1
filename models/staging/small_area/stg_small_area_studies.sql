{{ config(materialized='table') }}

with studies as (
    select * from {{ epimart.input_table('small_area_studies') }}
),

scenarios as (
    select
        geography,
        year,
        list_sort(list(distinct scenario)) as names
    from {{ ref('stg_area_population') }}
    group by geography, year
)

select
    studies.study,
    studies.survey,
    studies.geography,
    studies.year,
    coalesce(studies.scenario, if(len(scenarios.names) = 1, scenarios.names[1], 'main')) as scenario,
    scenarios.names as known_scenarios,
    coalesce(studies.condition, studies.outcome) as condition,
    lower(studies.outcome) as outcome,
    lower(studies.age_at_diagnosis) as age_at_diagnosis,
    {{ epimart.rising_numbers('studies.age_bands', whole=true) }} as bands,
    -- Age is always part of a class, by its bands.
    list_sort(list_distinct(list_filter(
        {{ epimart.split_list('studies.class_variables') }}, lambda variable: variable != 'age'  -- noqa: RF02
    ))) as class_variables,
    coalesce(nullif({{ epimart.split_list('studies.models') }}, []), ['extended']) as models,
    -- Columns are named as the reader names headers.
    list_sort(list_distinct(list_transform(
        {{ epimart.split_list('studies.covariates') }},
        lambda name: if(  -- noqa: disable=RF02
            regexp_matches(name, '^claims\s*:'),
            regexp_replace(name, '\s*:\s*', ':'),
            array_to_string(regexp_extract_all(name, '[\pL\pN_]+'), '_')
        )
    ))) as covariates,  -- noqa: enable=RF02
    coalesce(lower(studies.prior), 'paper') as prior,
    coalesce(lower(studies.counts), 'respondents') as counts,
    coalesce(lower(studies.select_by), 'd') as select_by,
    coalesce(lower(studies.population_from), 'area_population') as population_from,
    coalesce(studies.survey_years, 1) as survey_years
from studies
left join scenarios on studies.geography = scenarios.geography and studies.year = scenarios.year
