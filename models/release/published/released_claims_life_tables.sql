with exact as (
    select
        *,
        life_expectancy as estimate,
        if(life_expectancy is null, 0, coalesce(life_expectancy_reach, life_expectancy)) as reach,
        {{ epimart.stable_step('survivors', 'survivors_reach') }} as survivors_step
    from {{ ref('claims_life_table_reach') }}
),

blurred as (
    {{ epimart.blurred('exact') }}
),

-- Years lost are worked out again from the released life expectancies.
compared as (
    select
        cases.*,
        others.estimate - cases.estimate as years_lost,
        sqrt(pow(others.estimate - others.ci_lower, 2) + pow(cases.ci_upper - cases.estimate, 2)) as fewer_years,
        sqrt(pow(others.ci_upper - others.estimate, 2) + pow(cases.estimate - cases.ci_lower, 2)) as more_years
    from blurred as cases
    left join blurred as others
        on {{ epimart.same_rate('cases', 'others', apart_from=['measure', 'case_status']) }}
            and cases.case_status = 'case'
            and others.case_status = 'non_case'
)

select
    jurisdiction,
    condition,
    year,
    sex,
    case_status,
    age_from,
    age_to,
    age_group,
    jurisdiction_count,
    if(is_exact, population, null) as population,
    if(is_exact, deaths, null) as deaths,
    if(is_exact, death_rate, null) as death_rate,
    case
        when survivors_reach = 0 then survivors
        when survivors_step <= survivors / 10 then {{ epimart.to_step('survivors', 'survivors_step') }}
    end as survivors,
    estimate as life_expectancy,
    se,
    ci_lower,
    ci_upper,
    rounded_to,
    round(years_lost, 12) as years_of_life_lost,
    years_lost - fewer_years as years_of_life_lost_ci_lower,
    years_lost + more_years as years_of_life_lost_ci_upper,
    is_too_coarse as is_suppressed,
    if(is_too_coarse, null, is_imprecise or is_coarse or warning is not null) as is_unreliable,
    -- The mart's other notes tell of counts that may be hidden.
    {{ epimart.sentences_with_warning('null') }} as note,
    warning
from compared
order by jurisdiction, condition, year, sex, case_status, age_from
