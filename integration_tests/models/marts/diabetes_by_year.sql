select
    year,
    numerator as cases,
    denominator as people
from {{ ref('epimart', 'claims_rates') }}
where
    condition = 'diabetes' and measure = 'prevalence' and jurisdiction = 'all' and sex = 'all'
    and age_from = 20 and age_to is null
