{{ config(materialized='view') }}

with rates as (
    select
        sums.*,
        bands.age_to,
        measures.per,
        measures.counts_people
    from {{ ref('int_standardized_limits') }} as sums
    inner join {{ ref('int_measures') }} as measures on {{ epimart.declared_name('sums.measure') }} = measures.rate
    inner join {{ ref('int_age_bands') }} as bands
        on sums.condition = bands.condition and sums.age_from = bands.age_from and bands.is_standardized
),

warnings as (
    {{ epimart.rate_warnings() }}
)

select
    rates.jurisdiction,
    rates.breakdown,
    rates.subgroup,
    rates.condition,
    rates.year,
    rates.sex,
    rates.age_from,
    rates.age_to,
    {{ epimart.age_group_label('rates.age_from', 'rates.age_to') }} as age_group,
    rates.measure,
    rates.case_status,
    settings.standard_population,
    rates.per,
    rates.per * rates.rate as estimate,
    rates.per * sqrt(rates.variance) as se,
    rates.per * rates.lower_limit as ci_lower,
    rates.per * {{ epimart.capped_upper_limit('rates.upper_limit', 'rates.measure') }} as ci_upper,
    rates.numerator,
    rates.denominator,
    rates.jurisdiction_count,
    cast(rates.empty_age_groups as integer) as empty_age_groups,
    nullif(concat_ws(
        '; ',
        warnings.warning,
        case
            when rates.denominator = 0 then 'nobody in the denominator'
            when rates.empty_age_groups > 0 then 'an age group with nobody in it adds 0'
        end,
        case when rates.has_unweighted_ages then 'the standard leaves out some of these ages' end,
        {{ epimart.poisson_caveat('rates.counts_people') }}
    ), '') as note,
    warnings.warning,
    rates.per * sqrt(rates.clustered_variance) as clustered_se,
    rates.per * {{ epimart.clustered_limit('lower', 'rates.rate', 'rates.clustered_variance', 'level.z') }}
        as clustered_ci_lower,
    rates.per * {{ epimart.clustered_limit('upper', 'rates.rate', 'rates.clustered_variance', 'level.z') }}
        as clustered_ci_upper
from rates
cross join {{ ref('int_confidence') }} as level
cross join {{ ref('claims_settings') }} as settings
left join warnings on {{ epimart.same_rate('rates', 'warnings', apart_from=['sex', 'age_from', 'age_to']) }}
