with bands as (
    select
        study,
        geography as study_geography,
        population_from,
        year as study_year,
        -- As the reader spells headers.
        list_transform(candidates, lambda name: array_to_string(regexp_extract_all(name, '[\pL\pN_]+'), '_'))
            as headers,
        unnest(age_bands) as band_from,
        age_bands[list_position(age_bands, band_from) + 1] - 1 as band_to
    from {{ ref('stg_risk_group_studies') }}
),

-- A cell that straddles a band's edge is shared by years of age. The checks refuse that unless it is asked for.
banded as (
    select
        bands.*,
        cells.*,
        cells.age_from >= bands.band_from and coalesce(cells.age_to, 999) <= coalesce(bands.band_to, 999) as is_nested,
        case
            when is_nested then 1
            else (least(cells.age_to, bands.band_to) - greatest(cells.age_from, bands.band_from) + 1)
                / (cells.age_to - cells.age_from + 1)
        end as band_share
    from {{ ref('int_risk_group_area_cells') }} as cells
    inner join bands on cells.geography = bands.study_geography
    where cells.age_from <= coalesce(bands.band_to, 999) and coalesce(cells.age_to, 999) >= bands.band_from
        and bands.population_from = 'area_population'
)

select
    study,
    scenario,
    year,
    region,
    area,
    sex,
    band_from as age_from,
    -- The cell's category of each candidate, in the study's order; '' where the population is not broken down by it.
    array_to_string(list_transform(headers, lambda header: coalesce(breakdown[header], '')), chr(31)) as categories,
    sum(population * band_share order by population * band_share) as population,
    bool_or(population is null) as lacks_growth
from banded
group by all
union all
select
    bands.study,
    'main' as scenario,
    bands.study_year as year,
    areas.region,
    areas.area,
    sexes.sex,
    bands.band_from as age_from,
    repeat(chr(31), len(bands.headers) - 1) as categories,
    coalesce(surveyed.population, 0) as population,
    false as lacks_growth
from bands
inner join {{ ref('stg_areas') }} as areas on bands.study_geography = areas.geography
cross join (values ('F'), ('M')) as sexes (sex)
left join {{ ref('int_survey_population') }} as surveyed
    on surveyed.method = 'risk_groups' and bands.study = surveyed.study and areas.area = surveyed.area
        and bands.band_from = surveyed.age_from and surveyed.categories = [lower(sexes.sex)]
where bands.population_from = 'survey'
