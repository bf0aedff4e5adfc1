{% set stratum = 'jurisdiction, condition, year, sex, age_from, age_to, age_group, measure' %}

with rates as (
    select
        {{ stratum }},
        false as is_standardized,
        case_status,
        estimate,
        1 / nullif(numerator, 0) as log_variance,
        jurisdiction_count,
        false as has_empty_age_groups
    from {{ ref('claims_rates') }}
    union all
    select
        {{ stratum }},
        true as is_standardized,
        case_status,
        estimate,
        pow(se / nullif(estimate, 0), 2) as log_variance,
        jurisdiction_count,
        empty_age_groups > 0 as has_empty_age_groups
    from {{ ref('claims_standardized_rates') }}
),

pairs as (
    select
        {{ stratum }},
        is_standardized,
        max(estimate) filter (where case_status = 'case') as case_rate,
        max(estimate) filter (where case_status = 'non_case') as non_case_rate,
        case when count(log_variance) = 2 then sqrt(sum(log_variance)) end as log_se,
        min(jurisdiction_count) <> max(jurisdiction_count) as has_unlike_jurisdictions,
        bool_or(has_empty_age_groups) as has_empty_age_groups
    from rates
    where case_status <> 'all'
    group by all
    having count(*) = 2
),

level as (select max(normal_quantile) as z from {{ ref('int_count_limits') }})

select
    {{ stratum }},
    is_standardized,
    case_rate / nullif(non_case_rate, 0) as estimate,
    case_rate / nullif(non_case_rate, 0) * exp(-z * log_se) as ci_lower,
    case_rate / nullif(non_case_rate, 0) * exp(z * log_se) as ci_upper,
    nullif(concat_ws(
        '; ',
        case
            when case_rate is null or non_case_rate is null then 'nobody in a denominator'
            when non_case_rate = 0 then 'no events among non-cases'
            when case_rate = 0 then 'no events among cases, so no interval'
            when has_empty_age_groups then 'an age group with nobody in it adds 0'
        end,
        case when has_unlike_jurisdictions then 'cases and non-cases come from different jurisdictions' end,
        {{ epimart.poisson_caveat('measure') }}
    ), '') as note
from pairs
cross join level
order by jurisdiction, condition, measure, year, sex, is_standardized, age_from, age_to
