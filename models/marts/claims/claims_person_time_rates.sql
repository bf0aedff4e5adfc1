with warnings as (
    {{ epimart.rate_warnings() }}
)

select
    {{ epimart.key_columns('cells', apart_from=['measure', 'case_status']) }},
    cells.age_group,
    cells.measure,
    cells.case_status,
    cells.events,
    cells.person_years,
    cells.per,
    cells.per * cells.events / nullif(cells.person_years, 0) as estimate,
    cells.per * limits.lower_limit / nullif(cells.person_years, 0) as ci_lower,
    cells.per * limits.upper_limit / nullif(cells.person_years, 0) as ci_upper,
    cells.jurisdiction_count,
    cells.is_pooled_age,
    nullif(concat_ws('; ', warnings.warning, case when cells.person_years = 0 then 'no covered days' end), '') as note,
    warnings.warning
from {{ ref('int_person_time_cells') }} as cells
inner join {{ ref('int_count_limits') }} as limits on cells.events = limits.numerator
left join warnings on {{ epimart.same_rate('cells', 'warnings', apart_from=['sex', 'age_from', 'age_to']) }}
order by
    cells.jurisdiction, cells.condition, cells.measure, cells.case_status, cells.year, cells.sex,
    cells.is_pooled_age, cells.age_from, cells.age_to
