-- A table pools the deaths of three years.
with pooled as (
    select * replace (cast(year + unnest([0, 1, 2]) as integer) as year)
    from {{ ref('int_rate_warnings') }}
    where measure = 'mortality' and is_in_demography
),

warnings as (
    {{ epimart.warnings_by('jurisdiction, condition, year', 'pooled') }}
),

warned as (
    select tables.*, warnings.warning
    from {{ ref('int_chiang_life_tables') }} as tables
    left join warnings using (jurisdiction, condition, year)  -- noqa: ST07
)

select
    jurisdiction,
    condition,
    year,
    sex,
    case_status,
    age_from,
    age_to,
    {{ epimart.age_group_label('age_from', 'age_to') }} as age_group,
    jurisdiction_count,
    population,
    deaths,
    rate_source,
    death_rate,
    death_probability,
    survivors,
    closure,
    life_expectancy,
    se,
    ci_lower,
    ci_upper,
    years_of_life_lost,
    years_of_life_lost_ci_lower,
    years_of_life_lost_ci_upper,
    is_imprecise,
    {{ epimart.sentences_with_warning('note') }} as note,
    warning
from warned
order by jurisdiction, condition, year, sex, case_status, age_from
