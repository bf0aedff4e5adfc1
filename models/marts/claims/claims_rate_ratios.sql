{% set stratum = epimart.key_columns(apart_from=['case_status']) ~ ', age_group' %}

with rates as (
    select
        {{ stratum }},
        false as is_standardized,
        case_status,
        estimate,
        1 / nullif(numerator, 0) as log_variance,
        denominator,
        false as has_empty_age_groups
    from {{ ref('claims_rates') }}
    union all
    select
        {{ stratum }},
        true as is_standardized,
        case_status,
        estimate,
        pow(se / nullif(estimate, 0), 2) as log_variance,
        denominator,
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
        min(denominator) = 0 as has_empty_side,
        bool_or(has_empty_age_groups) as has_empty_age_groups
    from rates
    where case_status <> 'all'
    group by all
    having count(*) = 2
),

-- Where some jurisdiction supplies a measure for cases alone, or for non-cases alone.
one_sided as (
    select
        condition,
        year,
        measure
    from {{ ref('int_rate_cells') }}
    where breakdown = 'all' and case_status <> 'all' and sex = 'all'
    group by jurisdiction, condition, year, measure
    having min(case_status) = max(case_status)
),

warnings as (
    {{ epimart.rate_warnings(apart_from=['case_status']) }}
),

flagged as (
    select
        pairs.*,
        level.z,
        measures.counts_people,
        warnings.warning,
        pairs.jurisdiction = 'all' and exists (
            select 1
            from one_sided
            where one_sided.condition = pairs.condition and one_sided.year = pairs.year
                and one_sided.measure = pairs.measure
        ) as has_unlike_jurisdictions
    from pairs
    inner join {{ ref('int_measures') }} as measures on {{ epimart.declared_name('pairs.measure') }} = measures.rate
    cross join {{ ref('int_confidence') }} as level
    left join warnings
        on {{ epimart.same_rate('pairs', 'warnings', apart_from=['sex', 'age_from', 'age_to', 'case_status']) }}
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
    case_rate / nullif(non_case_rate, 0) as estimate,
    case_rate / nullif(non_case_rate, 0) * exp(-z * log_se) as ci_lower,
    case_rate / nullif(non_case_rate, 0) * exp(z * log_se) as ci_upper,
    nullif(concat_ws(
        '; ',
        warning,
        case
            when has_empty_side then 'nobody in a denominator'
            when case_rate is null or non_case_rate is null then 'the standard gives no weight to these people'
            when non_case_rate = 0 then 'no events among non-cases'
            when case_rate = 0 then 'no events among cases, so no interval'
            when has_empty_age_groups then 'an age group with nobody in it adds 0'
        end,
        case when has_unlike_jurisdictions then 'cases and non-cases come from different jurisdictions' end,
        {{ epimart.poisson_caveat('counts_people') }}
    ), '') as note,
    warning
from flagged
order by jurisdiction, condition, measure, year, sex, is_standardized, age_from, age_to
