-- A figure pools three years of the rates that it is made from.
with pooled as (
    select * replace (cast(year + unnest([0, 1, 2]) as integer) as year)
    from {{ ref('int_rate_warnings') }}
    inner join (
        values (true, 'incidence'), (true, 'mortality'), (false, 'prevalence'), (false, 'mortality')
    ) as sources (is_risk, measure) using (measure)  -- noqa: ST07, AL05
    where is_in_demography
),

warnings as (
    {{ epimart.warnings_by('jurisdiction, condition, year, is_risk', 'pooled') }}
),

figures as (
    select *, statistic = 'lifetime_risk' as is_risk from {{ ref('int_health_expectancies') }}
)

select
    jurisdiction,
    condition,
    year,
    sex,
    age_from,
    statistic,
    estimate,
    se,
    ci_lower,
    ci_upper,
    jurisdiction_count,
    is_imprecise,
    {{ epimart.sentences_with_warning('note') }} as note,
    warning
from figures
left join warnings using (jurisdiction, condition, year, is_risk)  -- noqa: ST07
order by jurisdiction, condition, year, sex, statistic, age_from
