{% set key = epimart.key_columns() %}

-- Ratios are worked out again from the released rates, so they cannot say more than those do. Precise ones are not.
with rates as (
    select
        {{ key }},
        false as is_standardized,
        estimate,
        1 / nullif(numerator, 0) as log_variance,
        0 as rounding_error,
        is_suppressed,
        is_unreliable
    from {{ ref('released_claims_rates') }}
    union all
    select
        {{ key }},
        true as is_standardized,
        estimate,
        pow(se / nullif(estimate, 0), 2) as log_variance,
        coalesce(-ln(1 - rounded_to / nullif(estimate, 0) / 2), 0) as rounding_error,
        is_suppressed,
        is_unreliable
    from {{ ref('released_claims_standardized_rates') }}
),

pairs as (
    select
        ratios.*,
        cases.is_suppressed or others.is_suppressed
        or (ratios.measure = 'mortality' and coalesce(ratios.age_to < 20, false)) as is_suppressed,
        cases.estimate / nullif(others.estimate, 0) as ratio,
        sqrt(cases.log_variance + others.log_variance) as log_se,
        exp(level.z * log_se + cases.rounding_error + others.rounding_error) as factor,
        cases.is_unreliable or others.is_unreliable or {{ epimart.is_imprecise('1', 'log_se') }} as is_imprecise,
        ratios.is_standardized and settings.summary_figures = 'precise' as is_precise,
        ln(ratios.ci_upper / nullif(ratios.estimate, 0)) / level.z as exact_log_se
    from {{ ref('claims_rate_ratios') }} as ratios
    cross join {{ ref('int_confidence') }} as level
    cross join {{ ref('disclosure_settings') }} as settings
    {% for status, rates in [('case', 'cases'), ('non_case', 'others')] %}
        inner join rates as {{ rates }}
            on {{ epimart.same_rate('ratios', rates, apart_from=['case_status']) }}
                and ratios.is_standardized = {{ rates }}.is_standardized
                and {{ rates }}.case_status = '{{ status }}'
    {% endfor %}
),

-- The lower limit has a finer step of its own, or it could round to 0.
steps as (
    select
        *,
        if(is_precise, {{ epimart.precise_step('estimate * exact_log_se') }}, null) as step,
        if(is_precise, {{ epimart.precise_step('ci_lower * exact_log_se') }}, null) as lower_step
    from pairs
)

select
    jurisdiction,
    condition,
    year,
    sex,
    age_from,
    age_to,
    age_group,
    measure,
    is_standardized,
    {% for column, step, from_released in [
        ('estimate', 'step', 'ratio'),
        ('ci_lower', 'lower_step', 'ratio / factor'),
        ('ci_upper', 'step', 'ratio * factor'),
    ] %}
        if(is_suppressed, null, coalesce({{ epimart.to_step(column, step) }}, {{ from_released }}))
            as {{ column }},
    {% endfor %}
    is_suppressed,
    if(is_suppressed, null, is_imprecise or warning is not null) as is_unreliable,
    if(is_suppressed, warning, note) as note,
    warning
from steps
order by jurisdiction, condition, measure, year, sex, is_standardized, age_from, age_to
