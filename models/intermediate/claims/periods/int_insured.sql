select
    people.person_key,
    people.jurisdiction,
    people.sex,
    people.age_zero_year,
    people.death_year,
    coverage.at_risk_from,
    greatest(coverage.first_year, periods.first_year) as first_year,
    least(coverage.last_year, periods.last_year) as last_year
from {{ ref('int_coverage') }} as coverage
inner join {{ ref('int_people') }} as people on coverage.person_key = people.person_key
inner join {{ ref('int_collection_periods') }} as periods on people.jurisdiction = periods.jurisdiction
where greatest(coverage.first_year, periods.first_year) <= least(coverage.last_year, periods.last_year)
