select
    crude.jurisdiction,
    crude.year,
    crude.sex,
    crude.age_from,
    crude.age_to,
    crude.age_group,
    mart.at_least,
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
    standardized.rounded_to,
    mart.counted_conditions,
    crude.jurisdiction_count,
    crude.is_pooled_age,
    crude.is_suppressed,
    crude.is_unreliable or (not crude.is_suppressed and mart.warning is not null) as is_unreliable,
    if(crude.is_suppressed, mart.warning, mart.note) as note,
    mart.warning
from {{ ref('claims_shown_rates') }} as crude
inner join {{ ref('claims_multimorbidity') }} as mart
    on {{ epimart.same_rate('crude', 'mart', apart_from=['condition', 'measure', 'case_status']) }}
        and crude.subgroup = cast(mart.at_least as text)
left join {{ ref('claims_shown_standardized_rates') }} as standardized
    on {{ epimart.same_rate('crude', 'standardized', by_subgroup=true) }}
where crude.breakdown = {{ epimart.multimorbidity_breakdown() }}
order by crude.jurisdiction, mart.at_least, crude.year, crude.sex, crude.is_pooled_age, crude.age_from, crude.age_to
