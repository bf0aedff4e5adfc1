-- How many years of life does each condition cost a woman or a man of 50, in the latest three years?
select
    condition,
    sex,
    round(life_expectancy, 1) as life_expectancy,
    round(years_of_life_lost, 1) as years_of_life_lost,
    round(years_of_life_lost_ci_lower, 1) as ci_lower,
    round(years_of_life_lost_ci_upper, 1) as ci_upper,
    note
from {{ ref('claims_life_tables') }}
where jurisdiction = 'all' and sex in ('F', 'M') and case_status = 'case' and age_from = 50
qualify year = max(year) over (partition by condition)
order by condition, sex
