-- Rates are weighted in the finest strata that the counts and the standard share, so a coarse standard pools
-- our groups and a fine one is summed. A standard's group that a band's first age cuts is split by years.
with bands as (select * from {{ ref('int_age_bands') }}),

-- Age 199 stands for the open group, which some tables end at 999.
standard as (
    select
        standards.age_from,
        standards.population,
        least(standards.age_to, 199) as last_age
    from {{ ref('stg_standard_populations') }} as standards
    inner join {{ ref('claims_settings') }} as settings on standards.standard_population = settings.standard_population
),

single_ages as (
    select
        ages.age,
        standard.population / count(*) over (partition by standard.age_from) as population
    from standard
    inner join range(0, 200) as ages (age)
        on ages.age between if(standard.last_age = 199, 199, standard.age_from) and standard.last_age
),

boundaries as (
    select age_from as age from standard
    union distinct
    select last_age + 1 as age from standard
),

age_groups as (
    select
        bands.condition,
        bands.age_from as band_age_from,
        age_groups.age_from,
        coalesce(age_groups.age_to, 199) as last_age,
        max(age_groups.age_from) filter (
            where age_groups.age_from = bands.age_from or boundaries.age is not null
        ) over (partition by bands.condition, bands.age_from order by age_groups.age_from) as stratum
    from bands
    inner join bands as age_groups
        on bands.condition = age_groups.condition
            and bands.age_from <= age_groups.age_from
            and not age_groups.is_pooled_age
    left join boundaries on age_groups.age_from = boundaries.age
    where bands.is_standardized
),

populations as (
    select
        age_groups.condition,
        age_groups.band_age_from,
        age_groups.age_from,
        age_groups.stratum,
        coalesce(sum(single_ages.population), 0) as population
    from age_groups
    left join single_ages on single_ages.age between age_groups.age_from and age_groups.last_age
    group by all
)

select
    condition,
    band_age_from,
    age_from,
    stratum,
    sum(cast(population as decimal(38, 12))) over (partition by condition, band_age_from, stratum)
    / nullif(sum(cast(population as decimal(38, 12))) over (partition by condition, band_age_from), 0) as weight
from populations
