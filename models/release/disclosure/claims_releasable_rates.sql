{{ config(materialized='view') }}

select *, 'all' as breakdown, 'all' as subgroup, true as is_listed from {{ ref('claims_rates') }}  -- noqa: AM04
union all by name
select rates.*, true as is_listed
from {{ ref('int_rates') }} as rates
semi join {{ ref('int_multimorbidity_basis') }} as basis
    on rates.jurisdiction = basis.jurisdiction and rates.year = basis.year
where rates.breakdown = {{ epimart.multimorbidity_breakdown() }}
union all by name
-- Subgroups' five-year rows are not released. They are here since it is in them that subgroups add up.
select *, is_pooled_age as is_listed
from {{ ref('claims_subgroup_rates') }}
where measure in ('prevalence', 'incidence', 'mortality')
    and (is_pooled_age or (jurisdiction <> 'all' and sex <> 'all'))
    and (select settings.release_policy from {{ ref('disclosure_settings') }} as settings) = 'rounding'
