{% set counts = [
    'population', 'prevalent_cases', 'ci_lower', 'ci_upper', 'incident_cases', 'incident_cases_ci_lower',
    'incident_cases_ci_upper', 'deaths', 'deaths_ci_lower', 'deaths_ci_upper',
] %}

with rounded as (
    select
        forecasts.jurisdiction,
        forecasts.condition,
        forecasts.scenario,
        forecasts.year,
        forecasts.sex,
        forecasts.age_from,
        forecasts.age_to,
        forecasts.age_group,
        forecasts.base_year,
        forecasts.jurisdiction_count,
        {% for count in counts %}
            round(forecasts.{{ count }}, -2) as {{ count }},
        {% endfor %}
        forecasts.incidence_change,
        forecasts.mortality_change,
        forecasts.note,
        forecasts.warning
    from {{ ref('claims_forecasts') }} as forecasts
    cross join {{ ref('disclosure_settings') }} as settings
    qualify
        not (settings.pool_children and coalesce(forecasts.age_to < 20, false))
        or (
            forecasts.age_to = max(forecasts.age_to) filter (where forecasts.age_to < 20)
                over (partition by forecasts.condition)
            and forecasts.age_from = min(forecasts.age_from) over (partition by forecasts.condition)
        )
)

select
    * exclude (warning),
    100 * nullif(prevalent_cases, 0) / nullif(population, 0) as prevalence,
    false as is_suppressed,
    -- Below this, rounding alone can be a sixth of the figure or more.
    prevalent_cases <= 300 or warning is not null as is_unreliable,
    warning
from rounded
order by jurisdiction, condition, scenario, year, sex, age_from, age_to
