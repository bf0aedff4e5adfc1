-- Where is each condition most common, once differences in age are taken out, and which places stand apart?
with latest as (
    select * from {{ ref('claims_standardized_rates') }}
    where measure = 'prevalence' and sex = 'all'
    qualify year = max(year) over (partition by condition) and age_from = min(age_from) over (partition by condition)
)

select
    places.condition,
    places.year,
    places.jurisdiction,
    round(places.estimate, 1) as percent,
    round(places.ci_lower, 1) as ci_lower,
    round(places.ci_upper, 1) as ci_upper,
    case
        when places.ci_lower > total.ci_upper then 'higher'
        when places.ci_upper < total.ci_lower then 'lower'
        else 'intervals overlap'
    end as beside_the_total
from latest as places
inner join latest as total on places.condition = total.condition and total.jurisdiction = 'all'
where places.jurisdiction <> 'all'
order by places.condition asc, places.estimate desc
