with modeled as (
    select * from {{ ref('small_area_estimates') }}
    where is_selected and not is_standardized
    qualify age_to is null and age_from = min(age_from) over (partition by study)
),

-- Wilson's interval on the sample size that the standard error implies, but at most the respondents. Without a standard
-- error, it is on Kish's size.
direct as (
    select
        rates.*,
        case
            when rates.se > 0 and rates.rate > 0 and rates.rate < 1
                then least(rates.respondents, rates.rate * (1 - rates.rate) / rates.se ^ 2)
            else rates.kish_size
        end as effective_size,
        normal.z ^ 2 / effective_size as pull,
        (rates.rate + pull / 2) / (1 + pull) as center,
        sqrt(pull * rates.rate * (1 - rates.rate) + pull ^ 2 / 4) / (1 + pull) as half_width
    from {{ ref('int_small_area_direct_rates') }} as rates
    cross join {{ ref('int_confidence') }} as normal
)

select
    modeled.study,
    modeled.level,
    modeled.area,
    modeled.measure,
    modeled.condition,
    modeled.geography,
    modeled.year,
    modeled.area_name,
    modeled.region,
    coalesce(direct.respondents, 0) as respondents,
    coalesce(direct.respondent_cases, 0) as respondent_cases,
    modeled.per,
    direct.rate * modeled.per as estimate,
    nullif(direct.se, 0) * modeled.per as se,
    if(direct.rate = 0, 0, direct.center - direct.half_width) * modeled.per as ci_lower,
    if(direct.rate = 1, 1, direct.center + direct.half_width) * modeled.per as ci_upper,
    modeled.estimate as modeled_estimate,
    modeled.ci_lower as modeled_ci_lower,
    modeled.ci_upper as modeled_ci_upper,
    nullif(concat_ws(
        ' ', {{ epimart.small_area_warning('modeled') }},
        case
            when direct.rate is null then 'No respondent counts toward this estimate.'
            when direct.se = 0 then 'The sample shows no variation, so there is no standard error.'
        end
    ), '') as note
from modeled
left join direct
    on modeled.study = direct.study and modeled.level = direct.level
        and modeled.area = direct.area and modeled.measure = direct.measure
order by all
