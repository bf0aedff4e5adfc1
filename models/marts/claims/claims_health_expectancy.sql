-- A figure pools three years of the rates that it is made from.
with pooled as (
    select warned.* replace (cast(warned.year + unnest([0, 1, 2]) as integer) as year), kinds.is_risk
    from {{ ref('int_rate_warnings') }} as warned
    cross join (values (false), (true)) as kinds (is_risk)
    where warned.is_in_demography and warned.measure in ('mortality', if(kinds.is_risk, 'incidence', 'prevalence'))
),

warnings as (
    {{ epimart.warnings_by('jurisdiction, condition, year, is_risk', 'pooled') }}
),

figures as (
    select *, statistic = 'lifetime_risk' as is_risk from {{ ref('int_health_expectancies') }}
),

with_warnings as (
    select figures.*, warnings.warning
    from figures
    left join warnings using (jurisdiction, condition, year, is_risk)  -- noqa: ST07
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
from with_warnings
order by jurisdiction, condition, year, sex, statistic, age_from
