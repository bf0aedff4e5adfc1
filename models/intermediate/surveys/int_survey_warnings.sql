{{ config(post_hook="{{ epimart.report_messages() }}") }}
{% set touched = 'method, study, touches, age, note' %}

with studies as (
    select
        'risk_groups' as method,
        study,
        survey,
        geography,
        age_bands as bands,
        null as year,
        population_from,
        null as age_at_diagnosis,
        variance = 'design' as uses_design
    from {{ ref('stg_risk_group_studies') }}
    union all
    select
        'small_area' as method,
        study,
        survey,
        geography,
        bands,
        year,
        population_from,
        age_at_diagnosis,
        true as uses_design
    from {{ ref('stg_small_area_studies') }}
),

top_coded as (
    select * from {{ ref('int_survey_top_coded') }}
),

unread_columns as (
    select distinct
        survey,
        unnest(unread) as header
    from epimart_inputs.survey_files
),

unnamed as (
    {% for variable, pattern in epimart.survey_design_lookalikes().items() %}
        select
            answers.survey,
            '{{ variable }}' as variable,
            (
                select array_to_string(list_sort(list(unread.header))[:8], ', ') from unread_columns as unread
                where unread.survey = answers.survey and regexp_matches(unread.header, '{{ pattern }}')
            ) as lookalikes
        from {{ ref('int_survey_answers') }} as answers
        group by answers.survey
        having count(answers."{{ variable }}") = 0
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

-- Many weighted surveys have no strata or clusters, so those are missed only where a column looks like them.
designs as (
    select
        survey,
        bool_or(variable = 'weight') as is_unweighted,
        regexp_replace(string_agg(variable, ', ' order by variable desc), ', (\w+)$', ' or \1') as lacking,
        string_agg(format(' Its {} may be in {}.', variable, lookalikes), '' order by variable desc) as hints
    from unnamed
    where variable = 'weight' or survey not in (
            select replicates.survey from {{ ref('int_survey_replicates') }} as replicates
            where replicates.is_used
        )
    group by survey
    -- BRFSS's _PSU is the respondent, which is the default.
    having is_unweighted or bool_or(lookalikes not in ('', '_psu'))
),

surveyed_sexes as (
    select distinct
        survey,
        sex
    from {{ ref('int_survey_respondents') }}
    where sex != 'X'
),

peopled_sexes as (
    select
        geography,
        year,
        list(distinct sex) filter (population > 0) as sexes
    from {{ ref('stg_area_population') }}
    group by geography, scenario, year
),

no_design as (
    select
        studies.method,
        studies.study,
        'study' as touches,
        cast(null as integer) as age,
        if(
            designs.is_unweighted,
            'The survey was analyzed without weights, so this may not represent the population.',
            'The survey was analyzed without its strata or clusters, so the interval may be wrong.'
        ) as note,
        format(
            'surveys/{} has no {}, so {}.{} Derive each in survey_recodes, with its column as the source and the '
            || 'value (answer).{}',
            designs.survey, designs.lacking,
            if(designs.is_unweighted, 'its estimates are unweighted', 'its intervals may be wrong'),
            coalesce(designs.hints, ''),
            if(designs.is_unweighted, ' If all weigh the same, derive weight from the age, with the value 1.', '')
        ) as message
    from studies
    inner join designs on studies.survey = designs.survey
    where designs.is_unweighted or studies.uses_design
),

top_coded_onset as (
    select
        studies.method,
        studies.study,
        'onset' as touches,
        min(top_coded.age) as age,
        format('Ages are top-coded at {}, so new cases cannot be told from old ones at that age.', min(top_coded.age))
            as note,
        format(
            'Study {}: ages in surveys/{} are heaped at {}, which looks like a top code. Old cases would pass for new '
            || 'there, so {} is taken as unknown at that age. A recode that leaves it empty there ends this warning.',
            studies.study, studies.survey, min(top_coded.age), studies.age_at_diagnosis
        ) as message
    from studies
    inner join top_coded on studies.survey = top_coded.survey
    inner join {{ ref('int_survey_values') }} as onsets
        on top_coded.survey = onsets.survey and top_coded.respondent = onsets.respondent
            and studies.age_at_diagnosis = onsets.variable
    where floor(onsets.number) in (top_coded.age - 1, top_coded.age)
    group by studies.method, studies.study, studies.survey, studies.age_at_diagnosis
),

top_coded_band as (
    select
        studies.method,
        studies.study,
        'study' as touches,
        min(top_coded.age) as age,
        format('Ages are top-coded at {}, so older respondents are in too young a band.', min(top_coded.age)) as note,
        format(
            'Study {}: ages in surveys/{} are heaped at {}, which looks like a top code, and a band starts above it. '
            || 'Start the last band no later.', studies.study, studies.survey, min(top_coded.age)
        ) as message
    from studies
    inner join top_coded on studies.survey = top_coded.survey and studies.bands[-1] > top_coded.age
    group by studies.method, studies.study, studies.survey
),

unpeopled_sex as (
    select
        studies.method,
        studies.study,
        'both sexes' as touches,
        cast(null as integer) as age,
        format('The population has nobody of sex {}, so this is not a figure for both sexes.', surveyed.sex) as note,
        format(
            'Study {}: area_population has nobody of sex {} in {}, though the survey does. Add those rows, or leave '
            || 'that sex out of the survey with the variable include.', studies.study, surveyed.sex, min(peopled.year)
        ) as message
    from studies
    inner join surveyed_sexes as surveyed on studies.survey = surveyed.survey
    inner join peopled_sexes as peopled
        on studies.geography = peopled.geography and coalesce(studies.year, peopled.year) = peopled.year
    where not list_contains(peopled.sexes, surveyed.sex) and studies.population_from = 'area_population'
    group by studies.method, studies.study, surveyed.sex
)

{{ epimart.finding('no_design', 'warning', about=touched) }}
union all
{{ epimart.finding('top_coded_onset', 'warning', about=touched) }}
union all
{{ epimart.finding('top_coded_band', 'warning', about=touched) }}
union all
{{ epimart.finding('unpeopled_sex', 'warning', about=touched) }}
