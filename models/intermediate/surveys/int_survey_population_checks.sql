{{ config(post_hook="{{ epimart.report_messages() }}") }}

with studies as (
    {% for table in ['stg_risk_group_studies', 'stg_small_area_studies'] %}
        select study, survey, geography, year, population_from, survey_years from {{ ref(table) }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

areas as (select * from {{ ref('stg_areas') }}),

weights as (
    select
        survey,
        area,
        count(*) as respondents,
        sum(weight) as weight
    from {{ ref('int_survey_respondents') }}
    where area is not null and weight > 0
    group by survey, area
),

totals as (
    select
        studies.*,
        sum(weights.weight) / studies.survey_years as people,
        sum(weights.weight) / sum(weights.respondents) as mean_weight
    from studies
    left join weights on studies.survey = weights.survey
    group by
        studies.study, studies.survey, studies.geography, studies.year, studies.population_from, studies.survey_years
),

bad_request as (
    select
        study,
        case
            when population_from not in ('area_population', 'survey')
                then format('population_from cannot be {}. Write survey, or leave it empty', population_from)
            when population_from <> 'survey' then null
            when year is null
                then 'a population from the survey needs the column year. Give the year that it stands for'
            when survey_years < 1 then 'survey_years must be 1 or more'
            when people is null
                then format('nobody in surveys/{} has an area and a weight. Derive them in survey_recodes', survey)
            -- Such a population would also publish the number of respondents.
            when mean_weight < 2
                then format(
                        'the weights of surveys/{} average {:.2f}, so they do not count people. Derive weight from one '
                        || 'that does, or give area_population', survey, mean_weight
                    )
        end as fault
    from totals
),

unlisted_area as (
    select
        studies.study,
        format(
            'surveys/{} has areas that the table areas lacks under {} ({}). Add them, or correct their codes',
            studies.survey, studies.geography, array_to_string(list_sort(list(weights.area))[:10], ', ')
        ) as fault
    from studies
    inner join weights on studies.survey = weights.survey
    anti join areas on studies.geography = areas.geography and weights.area = areas.area
    where studies.population_from = 'survey'
    group by studies.study, studies.survey, studies.geography
),

unsampled_area as (
    select
        format(
            'Study {}: nobody in {} areas was surveyed, such as {}, so they have no population and are not in the '
            || 'totals. Give area_population to estimate them.', studies.study, count(*), min(areas.area)
        ) as message
    from studies
    inner join areas on studies.geography = areas.geography
    anti join weights on studies.survey = weights.survey and areas.area = weights.area
    where studies.population_from = 'survey'
    group by studies.study
),

-- Nothing in a file shows for sure that it stacks several years, so the user has to see the total.
summed_weights as (
    select
        format(
            'Study {}: the population is the survey’s summed weights, {:,} people of all its ages. If the survey '
            || 'stacks years that each stand for everyone, give their number as survey_years, which is now {}.',
            study, cast(people as bigint), survey_years
        ) as message,
        if(survey_years = 1, 'warning', 'info') as level
    from totals
    where population_from = 'survey' and people between 0 and 1e18
        and survey not in (
            select options.survey from {{ ref('stg_survey_options') }} as options where options.pool_by <> ''
        )
)

{{ epimart.study_error('bad_request', where='fault is not null') }}
union all
{{ epimart.study_error('unlisted_area') }}
union all
{{ epimart.finding('unsampled_area', 'warning') }}
union all
{{ epimart.finding('summed_weights', 'level') }}
