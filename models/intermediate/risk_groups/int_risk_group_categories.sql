with candidates as (
    select
        study,
        survey,
        geography,
        age_bands,
        unnest(candidates) as variable,
        list_position(candidates, variable) as place
    from {{ ref('stg_risk_group_studies') }}
),

given as (
    select distinct
        answers.survey,
        answers.variable,
        answers.value,
        if(answers.variable = 'age', answers.number, null) as years
    from {{ ref('int_survey_values') }} as answers
    semi join candidates on answers.survey = candidates.survey and answers.variable = candidates.variable
),

categorized as (
    select
        candidates.study,
        candidates.variable,
        candidates.place,
        given.value,
        case
            when candidates.variable = 'age'
                then cast({{ epimart.band_of('given.years', 'candidates.age_bands') }} as text)
            else given.value
        end as category
    from candidates
    inner join given on candidates.survey = given.survey and candidates.variable = given.variable
    -- The sex X is a category only where the population has it too. Elsewhere it is missing.
    where not (candidates.variable = 'sex' and given.value = 'X') or candidates.geography in (
            select cells.geography from {{ ref('stg_area_population') }} as cells
            where cells.sex = 'X' and cells.population > 0
        )
),

coded as (
    select
        *,
        dense_rank() over (partition by study, variable order by try_cast(category as double), category) - 1 as code
    from categorized
    where category is not null
),

-- Each variable's code takes its own bits of one integer, which then names a respondent's cell.
widths as (
    select
        study,
        variable,
        cast(ceil(log2(max(code) + 1)) as integer) as bits,
        cast(sum(bits) over (partition by study order by min(place)) - bits as integer) as first_bit
    from coded
    group by study, variable
)

select
    coded.*,
    widths.bits,
    widths.first_bit
from coded
inner join widths on coded.study = widths.study and coded.variable = widths.variable
