{{ config(materialized='view') }}

with followed as (
    select condition
    from (select distinct condition, age_from, age_to from {{ ref('claims_counts') }} where measure = 'population')
    group by condition
    having {{ epimart.reach_the_end_of_life() }}
),

lapsing as (
    select condition from {{ ref('claims_counts') }}
    where {{ epimart.has_note_code(epimart.lapsing_code()) }}
)

-- The run-in, where many old cases have yet to be found, is left out, and so are partial years.
select
    jurisdiction,
    condition,
    year,
    sex,
    age_from,
    case_status,
    measure,
    value,
    minimum_age,
    condition in (select lapsing.condition from lapsing) as is_lapsing
from {{ ref('claims_counts') }}
where measure in ('population', 'deaths', 'incident_cases') and not is_run_in
    and not {{ epimart.has_note_code("'partial_year'") }}
    and condition in (select followed.condition from followed)
