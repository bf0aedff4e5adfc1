-- Every count is taken to be hidden, since nearly every figure rests on some young group's few events.
with exact as (
    select
        figures.*,
        behind.public_note,
        figures.se as spread,
        coalesce(figures.estimate = 0, false) as is_zero,
        if(figures.estimate > 0, behind.reach, 0) as reach,
        figures.estimate > 0 and {{ epimart.is_small('behind.smallest_count') }} as has_small_count
    from {{ ref('claims_health_expectancy') }} as figures
    inner join {{ ref('int_health_expectancies') }} as behind
        using (jurisdiction, condition, year, sex, age_from, statistic)  -- noqa: ST07
    cross join {{ ref('disclosure_settings') }} as settings
),

rounded as (
    {{ epimart.summarized('exact') }}
),

marked as (
    select
        rounded.*,
        coalesce(rounded.is_too_coarse or rounded.has_small_count, false) as is_suppressed,
        {{ epimart.is_imprecise('rounded.estimate', 'rounded.se') }} as has_large_error
    from rounded
    cross join {{ ref('disclosure_settings') }} as settings
)

select
    jurisdiction,
    condition,
    year,
    sex,
    age_from,
    statistic,
    {% for column in ['estimate', 'se', 'ci_lower'] %}
        if(is_suppressed, null, {{ column }}) as {{ column }},
    {% endfor %}
    -- The upper limit of a zero gives the size of the smallest age group.
    case
        when is_suppressed or is_zero then null
        when statistic = 'lifetime_risk' and ci_upper > 100 then 100
        else ci_upper
    end as ci_upper,
    if(is_suppressed, null, rounded_to) as rounded_to,
    jurisdiction_count,
    is_suppressed,
    if(is_suppressed, null, is_imprecise or is_coarse or has_large_error or warning is not null) as is_unreliable,
    {{ epimart.sentences_with_warning("public_note, if(is_zero, 'The upper limit is withheld.', null)") }} as note,
    warning
from marked
order by jurisdiction, condition, year, sex, statistic, age_from
