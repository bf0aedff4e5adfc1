{{ config(materialized='view') }}

-- Over the whole survey: a study's sample is a subpopulation, and PSUs with nobody in it still count.
select
    survey,
    stratum,
    count(distinct psu) filter (psu != '') + count(*) filter (psu is null) as psus
from {{ ref('int_survey_sample') }}
group by survey, stratum
