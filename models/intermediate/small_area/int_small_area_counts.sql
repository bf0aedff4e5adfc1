-- The paper's n, y, y* and r, in that order.
select
    study,
    area,
    age_from,
    categories,
    count(*) as respondents,
    count(*) filter (is_case) as cases,
    count(new_case) filter (is_case) as known_cases,
    cast(coalesce(sum(new_case), 0) as double) as new_cases,
    count(*) filter (new_case = 0.5) as half_cases
from {{ ref('int_small_area_respondents') }}
where problem is null
group by study, area, age_from, categories
