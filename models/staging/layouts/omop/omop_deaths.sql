{{ config(enabled=epimart.is_layout('omop'), materialized='table') }}

{% set deaths = epimart.layout_table('omop', 'death') %}

-- One row per person with a death. The CDM allows one, but conversions keep a row per source or cause.
with deaths as (
    select *{{ epimart.absent_columns(deaths, {'_death_date_precision': 'string'}) }} from {{ deaths }}
),

reports as (
    select
        person_id,
        coalesce(death_date, death_datetime) as reported_date,
        {{ epimart.omop_problem('reported_date', 'death_date') }} as problem,
        _death_date_precision as known_by,
        1 as death_rows,
        _file
    from deaths
    union all
    select person_id, death_date as reported_date, null as problem, null as known_by, 0 as death_rows, _file
    from {{ ref('omop_people') }}
    where death_date is not null and person_id is not null
),

-- The CDM has no way to say that only the month is known, so conversions put every death on one day of it.
convention as (
    select
        count(distinct reported_date) >= 3
        and (bool_and(day(reported_date) = 1) or bool_and(day(reported_date) = 15)) as is_by_month
    from reports
)

select
    reports.person_id,
    max(reports.reported_date) as death_date,
    arg_max_null(coalesce(reports.known_by, case when convention.is_by_month then 'month' end), reports.reported_date)
        as death_precision,
    count(distinct reports.reported_date) > 1 as has_several_dates,
    sum(reports.death_rows) as row_count,
    case when bool_and(reports.problem is not null) then min(reports.problem) end as _problem,
    min(reports._file) as _file
from reports
cross join convention
group by reports.person_id, case when reports.person_id is null then uuid() end
