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

oldest as (select max(age_from) as age_from from standard),

-- The standard's open group goes whole to the counts' last group, if that reaches it.
-- A group that is wider than five years, and than the standard's, keeps its own weight: pooled, 0 to 17 and 18 to 44
-- would hardly be adjusted at all.
own_groups as (
    select
        bands.condition,
        bands.age_from,
        oldest.age_from as oldest_from,
        case
            when bands.age_to is null then 199
            when bands.age_from = max(bands.age_from) over (partition by bands.condition)
                and bands.age_to >= oldest.age_from then 199
            else bands.age_to
        end as last_age,
        coalesce(bands.age_to - bands.age_from >= 5, false) and exists (
            select 1 from boundaries
            where boundaries.age between bands.age_from + 1 and bands.age_to
        ) as is_wide
    from bands
    cross join oldest
    where not bands.is_pooled_age
),

cut_groups as (
    select
        *,
        age_from < oldest_from and (is_wide or lag(is_wide) over (partition by condition order by age_from))
            as is_beside_wide_group
    from own_groups
),

age_groups as (
    select
        bands.condition,
        bands.age_from as band_age_from,
        age_groups.age_from,
        age_groups.last_age,
        max(age_groups.age_from) filter (
            where age_groups.age_from = bands.age_from or boundaries.age is not null or age_groups.is_beside_wide_group
        ) over (partition by bands.condition, bands.age_from order by age_groups.age_from) as stratum
    from bands
    inner join cut_groups as age_groups
        on bands.condition = age_groups.condition and bands.age_from <= age_groups.age_from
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
