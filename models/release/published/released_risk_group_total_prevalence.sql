-- These are direct estimates. A breakdown with one small count in it goes whole, so none is found by subtraction.
with prevalence as (
    select
        totals.*,
        {{ epimart.risk_group_warning('totals') }} as warning,
        bool_or(
            {{ epimart.is_small('totals.respondents') }}
            or {{ epimart.is_small('totals.respondent_cases') }}
            or {{ epimart.is_small('totals.respondents - totals.respondent_cases') }}
        ) over (partition by totals.study, totals.sex = 'all', totals.is_all_ages) as is_suppressed
    from {{ ref('risk_group_total_prevalence') }} as totals
    cross join {{ ref('disclosure_settings') }} as settings
)

select
    prevalence.study,
    prevalence.scenario,
    prevalence.year,
    prevalence.measure,
    prevalence.sex,
    prevalence.age_from,
    prevalence.age_to,
    prevalence.age_group,
    prevalence.is_all_ages,
    prevalence.condition,
    prevalence.geography,
    prevalence.population,
    prevalence.per,
    {% for column in ['cases', 'cases_se', 'cases_lower', 'cases_upper', 'estimate', 'se', 'ci_lower', 'ci_upper'] %}
        if(prevalence.is_suppressed, null, {{ column }}) as {{ column }},
    {% endfor %}
    prevalence.is_suppressed,
    if(prevalence.is_suppressed, null, prevalence.warning is not null or {{ epimart.is_imprecise('estimate', 'se') }})
        as is_unreliable,
    if(prevalence.is_suppressed, prevalence.warning, prevalence.note) as note
from prevalence
cross join {{ ref('disclosure_settings') }} as settings
order by all
