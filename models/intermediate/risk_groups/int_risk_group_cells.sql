{{ config(materialized='view') }}

-- All that the likelihood needs. Sums are ordered so that every build gives the same bits.
select
    study,
    cell,
    count(*) as respondents,
    count(*) filter (outcome = 1) as cases,
    sum(weight order by respondent) as weight,
    sum(weight * outcome order by respondent) as case_weight
from {{ ref('int_risk_group_respondents') }}
where lacks is null
group by study, cell
