with exact as (
    select
        tables.*,
        tables.life_expectancy as estimate,
        tables.se as spread,
        settings.summary_figures = 'precise' as is_precise,
        if(tables.life_expectancy is null, 0, coalesce(tables.life_expectancy_reach, tables.life_expectancy)) as reach,
        {{ epimart.stable_step('survivors', 'survivors_reach') }} as survivors_step,
        is_precise and tables.life_expectancy is not null
        and ({{ epimart.is_small('tables.all_own_deaths') }} or {{ epimart.is_small('tables.all_deaths_behind') }})
            as has_few_deaths
    from {{ ref('claims_life_table_reach') }} as tables
    cross join {{ ref('disclosure_settings') }} as settings
),

blurred as (
    {{ epimart.summarized('exact') }}
),

shown as (
    select
        * replace (
            {% for column in ['estimate', 'se', 'ci_lower', 'ci_upper', 'rounded_to'] %}
                if(has_few_deaths, null, {{ column }}) as {{ column }},
            {% endfor %}
            is_too_coarse or has_few_deaths as is_too_coarse
        )
    from blurred
),

-- Unless they are precise, years lost are worked out again from the released life expectancies.
compared as (
    select
        cases.*,
        others.estimate - cases.estimate as years_lost,
        sqrt(pow(others.estimate - others.ci_lower, 2) + pow(cases.ci_upper - cases.estimate, 2)) as fewer_years,
        sqrt(pow(others.ci_upper - others.estimate, 2) + pow(cases.estimate - cases.ci_lower, 2)) as more_years,
        (cases.years_of_life_lost_ci_upper - cases.years_of_life_lost) / level.z as lost_se,
        if(years_lost is null, null, coalesce({{ epimart.precise_step('lost_se') }}, cases.rounded_to)) as lost_step
    from shown as cases
    left join shown as others
        on {{ epimart.same_rate('cases', 'others', apart_from=['measure', 'case_status']) }}
            and cases.case_status = 'case'
            and others.case_status = 'non_case'
    cross join {{ ref('int_confidence') }} as level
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
    {% for column, from_released in [
        ('years_of_life_lost', 'round(years_lost, 12)'),
        ('years_of_life_lost_ci_lower', 'years_lost - fewer_years'),
        ('years_of_life_lost_ci_upper', 'years_lost + more_years'),
    ] %}
        if(is_precise, {{ epimart.to_step(column, 'lost_step') }}, {{ from_released }}) as {{ column }},
    {% endfor %}
    is_too_coarse as is_suppressed,
    if(is_too_coarse, null, is_imprecise or is_coarse or warning is not null) as is_unreliable,
    -- The mart's other notes tell of counts that may be hidden.
    {{ epimart.sentences_with_warning('null') }} as note,
    warning
from compared
order by jurisdiction, condition, year, sex, case_status, age_from
