{{ config(materialized='ephemeral') }}

select
    study,
    age_from,
    categories
from {{ ref('int_small_area_counts') }}
union
select
    study,
    age_from,
    categories
from {{ ref('int_small_area_population') }}
where population > 0
