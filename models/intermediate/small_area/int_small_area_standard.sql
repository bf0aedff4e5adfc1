with studies as (
    select * from {{ ref('stg_small_area_studies') }}
),

standard as (
    select standards.*
    from {{ ref('stg_standard_populations') }} as standards
    inner join {{ ref('small_area_settings') }} as settings
        on standards.standard_population = settings.small_area_standard_population
),

bands as (
    select
        study,
        unnest(bands) as age_from,
        unnest(bands[2:]) - 1 as age_to
    from studies
),

-- A group that a band's bound cuts is shared out by single years. The open group cannot be, and counts where it starts.
overlaps_by_band as (
    select
        bands.study,
        bands.age_from,
        bands.age_to,
        sum(cast(
            case
                when standard.age_to is null then standard.population
                else standard.population / (standard.age_to - standard.age_from + 1)
                    * (least(standard.age_to, bands.age_to) - greatest(standard.age_from, bands.age_from) + 1)
            end as decimal(30, 12)
        )) as population
    from bands
    left join standard
        on bands.age_from <= coalesce(standard.age_to, standard.age_from)
            and standard.age_from <= coalesce(bands.age_to, 999)
    group by all
)

select
    study,
    age_from,
    age_to,
    population / nullif(sum(population) over (partition by study), 0) as weight
from overlaps_by_band
