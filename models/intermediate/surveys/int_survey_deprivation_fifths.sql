with scores as (
    select * from {{ ref('stg_deprivation_scores') }}
),

uses as (
    select own.*
    from {{ ref('stg_survey_deprivation') }} as own
    semi join
        {{ ref('stg_survey_variables') }} as used
        on own.survey = used.survey and lower(own.variable) = used.variable
),

-- Fifths of the units, not of the people: the highest score in each of the first four.
cut_offs as (
    select
        deprivation_index,
        quantile_disc(round(score, 9), [0.2, 0.4, 0.6, 0.8]) as cuts
    from scores
    group by deprivation_index
),

places as (
    select
        deprivation_index,
        'unit' as place_level,
        unit as place,
        score
    from scores
    union all
    select
        deprivation_index,
        'area' as place_level,
        area,
        round(sum(score * population) / nullif(sum(population), 0), 9) as score
    from scores
    group by deprivation_index, area
),

fifths as (
    select
        places.*,
        1 + len(list_filter(cut_offs.cuts, lambda cut: cut < round(places.score, 9))) as fifth  -- noqa: RF02
    from places
    inner join cut_offs on places.deprivation_index = cut_offs.deprivation_index
    where places.score is not null
)

select
    given.survey,
    given.respondent,
    lower(uses.variable) as variable,
    given.value as place,
    fifths.score,
    fifths.fifth
from {{ ref('int_survey_recoded_values') }} as given
inner join uses on given.survey = uses.survey and given.variable = lower(uses.place)
left join fifths
    on uses.deprivation_index = fifths.deprivation_index and uses.place_level = fifths.place_level
        and given.value = fifths.place
where given.value is not null
