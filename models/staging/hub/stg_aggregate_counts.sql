{{ config(materialized='table') }}

select
    counts.jurisdiction,
    counts.condition,
    counts.year,
    counts.sex,
    counts.age_from,
    -- 199 stands for the open group, which some tables end at 120 or 999.
    if(counts.age_to < 110 or counts.age_to < counts.age_from, counts.age_to, 199) as last_age,
    round(counts.population) as population,
    counts.prevalent_cases,
    counts.incident_cases,
    counts.deaths,
    counts.case_deaths,
    counts._file,
    concat_ws(
        ', ', counts.jurisdiction, counts.condition, counts.year, counts.sex,
        'age ' || {{ epimart.age_group_label('counts.age_from', 'counts.age_to') }}
    ) as row_name,
    case
        when {{ epimart.is_not_run('counts.condition') }} then 'condition not run'
        when counts.year < settings.first_year or counts.year > settings.last_year then 'outside the period'
    end as problem
from {{ epimart.input_table('aggregate_counts') }} as counts
cross join {{ ref('claims_settings') }} as settings
