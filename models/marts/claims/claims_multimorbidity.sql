-- Whatever is amiss with one condition's cases is amiss with these.
with warnings as (
    {{ epimart.rate_warnings(apart_from=['condition']) }}
)

select
    crude.jurisdiction,
    crude.year,
    crude.sex,
    crude.age_from,
    crude.age_to,
    crude.age_group,
    cast(crude.subgroup as integer) as at_least,
    crude.numerator,
    crude.denominator,
    crude.per,
    crude.estimate,
    crude.ci_lower,
    crude.ci_upper,
    standardized.standard_population,
    standardized.estimate as standardized_estimate,
    standardized.se as standardized_se,
    standardized.ci_lower as standardized_ci_lower,
    standardized.ci_upper as standardized_ci_upper,
    basis.counted_conditions,
    crude.jurisdiction_count,
    crude.is_pooled_age,
    nullif(concat_ws('; ', warnings.warning, case when crude.denominator = 0 then 'nobody in the denominator' end), '')
        as note,
    warnings.warning
from {{ ref('int_rates') }} as crude
inner join {{ ref('int_multimorbidity_basis') }} as basis
    on crude.jurisdiction = basis.jurisdiction and crude.year = basis.year
left join {{ ref('int_standardized_rates') }} as standardized
    on {{ epimart.same_rate('crude', 'standardized', by_subgroup=true) }}
        and standardized.breakdown = {{ epimart.multimorbidity_breakdown() }}
left join warnings
    on {{ epimart.same_rate('crude', 'warnings', apart_from=['condition', 'sex', 'age_from', 'age_to']) }}
where crude.breakdown = {{ epimart.multimorbidity_breakdown() }}
order by crude.jurisdiction, at_least, crude.year, crude.sex, crude.is_pooled_age, crude.age_from, crude.age_to
