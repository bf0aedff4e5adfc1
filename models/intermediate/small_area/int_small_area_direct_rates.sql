with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

-- The whole design counts, also the PSUs with nobody in the study. Without PSUs, each respondent is one.
strata as (
    select
        survey,
        stratum,
        count(distinct psu) + count(*) filter (psu is null) as units
    from {{ ref('int_survey_sample') }}
    where problem is null and survey in (select studies.survey from studies)
    group by survey, stratum
),

alike as (
    select
        study,
        area,
        stratum,
        psu,
        is_case,
        new_case,
        0 as replicate,
        count(*) as respondents,
        sum(weight) as weight,
        sum(weight * weight) as weight_squares
    from {{ ref('int_small_area_respondents') }}
    where problem is null and weight > 0
    group by all
),

replicate_weights as (
    select
        respondents.study,
        respondents.area,
        respondents.is_case,
        respondents.new_case,
        respondents.weight,
        unnest(replicated.factors) as factor,
        generate_subscripts(replicated.factors, 1) as replicate
    from {{ ref('int_small_area_respondents') }} as respondents
    inner join studies on respondents.study = studies.study
    inner join {{ ref('int_survey_replicate_factors') }} as replicated
        on studies.survey = replicated.survey and respondents.respondent = replicated.respondent
    where respondents.problem is null
),

-- Replicate 0 is the full sample.
samples as (
    select * from alike
    union all by name
    select
        * exclude (weight, factor),
        sum(weight * factor) as weight
    from replicate_weights
    group by all
),

-- Each measure is a ratio of weighted sums of y and x. Incidence is among those who began the year without the disease.
terms as (
    select
        alike.*,
        studies.survey,
        places.level,
        case places.level when 'area' then alike.area when 'region' then areas.region else 'all' end as place,
        measures.measure,
        cast(if(measures.measure = 'prevalence', cast(alike.is_case as integer), alike.new_case) as double) as y,
        case measures.measure
            when 'prevalence' then 1
            when 'conditional_incidence' then cast(alike.is_case as integer)
            else cast(not alike.is_case as integer) + y
        end as x
    from samples as alike
    inner join studies on alike.study = studies.study
    inner join {{ ref('stg_areas') }} as areas on studies.geography = areas.geography and alike.area = areas.area
    cross join (values ('area'), ('region'), ('total')) as places (level)
    cross join (values ('prevalence'), ('conditional_incidence'), ('incidence')) as measures (measure)
    where place is not null and y is not null and x > 0
        and (measures.measure = 'prevalence' or studies.age_at_diagnosis is not null)
),

ratios as (
    select
        study,
        level,
        place,
        measure,
        sum(respondents) as respondents,
        coalesce(sum(respondents) filter (y > 0), 0) as respondent_cases,
        sum(weight * x) as denominator,
        sum(weight * y) / denominator as rate,
        denominator ^ 2 / sum(weight_squares * x * x) as kish_size
    from terms
    where replicate = 0
    group by all
),

-- As in R's survey, a replicate in which a place has nobody is left out.
replicated_ratios as (
    select
        terms.study,
        terms.level,
        terms.place,
        terms.measure,
        designs.is_centered_on_estimate,
        designs.scales[terms.replicate] as scale,
        sum(terms.weight * terms.y) / sum(terms.weight * terms.x) as rate
    from terms
    inner join {{ ref('int_survey_replicates') }} as designs on terms.survey = designs.survey
    where terms.replicate > 0 and scale > 0
    group by
        terms.study, terms.level, terms.place, terms.measure, terms.replicate, designs.is_centered_on_estimate, scale
    having sum(terms.weight * terms.x) != 0
),

deviations as (
    select
        study,
        level,
        place,
        measure,
        replicated.scale,
        replicated.rate - if(
            replicated.is_centered_on_estimate,
            ratios.rate,
            avg(replicated.rate) over (partition by study, level, place, measure)
        ) as deviation
    from replicated_ratios as replicated
    inner join ratios using (study, level, place, measure)  -- noqa: ST07
),

replicated_errors as (
    select
        study,
        level,
        place,
        measure,
        sqrt(sum(scale * deviation ^ 2)) as replicated_se
    from deviations
    group by all
),

by_psu as (
    select
        ratios.*,
        strata.stratum,
        strata.units,
        sum(terms.weight * (terms.y - ratios.rate * terms.x)) as residual,
        if(terms.psu is null, sum(terms.weight_squares * (terms.y - ratios.rate * terms.x) ^ 2), residual ^ 2) as square
    from terms
    inner join ratios
        on terms.study = ratios.study and terms.level = ratios.level
            and terms.place = ratios.place and terms.measure = ratios.measure
    inner join strata on terms.survey = strata.survey and terms.stratum = strata.stratum
    group by
        ratios.study, ratios.level, ratios.place, ratios.measure, strata.stratum, strata.units, terms.psu,
        ratios.respondents, ratios.respondent_cases, ratios.denominator, ratios.rate, ratios.kish_size
),

-- A stratum with one PSU is centered on the grand mean, which for residuals is 0.
by_stratum as (
    select
        * exclude (residual, square),
        if(min(units) = 1, sum(square), (min(units) * sum(square) - sum(residual) ^ 2) / (min(units) - 1)) as variance
    from by_psu
    group by all
)

-- Rounding removes the last digits, which depend on the order in which rows were summed.
select
    study,
    level,
    place as area,
    measure,
    cast(min(by_stratum.respondents) as bigint) as respondents,
    cast(min(by_stratum.respondent_cases) as bigint) as respondent_cases,
    round(min(by_stratum.rate), 9) as rate,
    round(coalesce(
        min(replicated_errors.replicated_se), sqrt(greatest(sum(by_stratum.variance), 0)) / min(by_stratum.denominator)
    ), 9) as se,
    round(min(by_stratum.kish_size), 3) as kish_size
from by_stratum
left join replicated_errors using (study, level, place, measure)  -- noqa: ST07
group by study, level, place, measure
