{{ config(materialized='table', post_hook="{{ epimart.report_messages() }}") }}

with areas as (
    select * from {{ epimart.input_table('areas') }}
),

cells as (
    select
        'area_population' as input_table,
        geography,
        area as place,
        scenario,
        year,
        sex,
        age_from,
        age_to,
        population,
        cast(breakdown as text) as breakdown
    from {{ ref('stg_area_population') }}
    union all
    select
        'region_population' as input_table,
        geography,
        region,
        coalesce(scenario, 'main') as scenario,
        year,
        sex,
        age_from,
        age_to,
        population,
        '' as breakdown
    from {{ epimart.input_table('region_population') }}
),

cell_faults as (
    select
        input_table,
        geography,
        case
            when population < 0 or not isfinite(population) then 'a population below 0. Correct it'
            when population > 1e10 then 'more people than the world has. Correct it'
            when age_from > 130 then 'an age above 130. Remove totals and rows of unknown age'
            when age_from < 0 or age_to < age_from then 'ages that are negative or run backward. Correct them'
            when age_from <= lag(coalesce(age_to, 999)) over (
                    partition by input_table, geography, place, scenario, year, sex, breakdown order by age_from, age_to
                )
                then 'ages that another row covers too. Remove repeated rows and totals'
        end as fault,
        concat_ws(', ', place, scenario, year, sex, 'from age ' || age_from) as cell
    from cells
),

sex_totals as (
    select
        input_table,
        geography,
        concat_ws(', ', place, scenario, year, 'from age ' || age_from) as cell
    from cells
    group by input_table, geography, place, scenario, year, age_from
    -- In a handful of people, that may be chance.
    having sum(population) >= 40 and sum(population) filter (sex = 'X') / sum(population) between 0.49 and 0.51
),

categories as (
    select distinct
        geography,
        unnest(map_keys(breakdown)) as key,
        unnest(map_values(breakdown)) as value
    from {{ ref('stg_area_population') }}
),

totals as (
    select * from categories
    qualify count(*) over (partition by geography, key) > 1
        and regexp_full_match(lower(value), 'total( ?[-,:].*)?|all( races| origins| persons| groups)?|tous|ensemble')
),

bad_cell as (
    select
        format('{}: in {}, {} rows (such as {}) have {}.', input_table, geography, count(*), min(cell), fault)
            as message
    from cell_faults
    where fault is not null
    group by input_table, geography, fault
),

mostly_other_sex as (
    select
        format(
            '{}: in {}, the rows whose sex is neither F nor M hold half of the people or more. '
            || 'Remove rows for both sexes together, and write sex as F or M.', input_table, geography
        ) as message
    from cells
    group by input_table, geography
    having sum(population) filter (sex = 'X') > 0.49 * sum(population)
),

both_sexes_together as (
    select
        format(
            '{}: in {}, the rows whose sex is neither F nor M add up to those of F and M (such as {}). '
            || 'Remove rows for both sexes together.', input_table, geography, min(cell)
        ) as message
    from sex_totals
    group by input_table, geography
),

category_of_totals as (
    select
        format(
            'area_population: in {}, the column {} has the category {} beside others, so people count twice. '
            || 'Remove rows of totals.', geography, key, min(value)
        ) as message
    from totals
    group by geography, key
),

unknown_region as (
    select
        format(
            'region_population: {} has regions that no area of the table areas is in ({}), so their rows would not be '
            || 'used. Correct the names, or remove the rows.',
            cells.geography, array_to_string(list_sort(list(distinct cells.place))[:10], ', ')
        ) as message
    from cells
    anti join areas on cells.geography = areas.geography and cells.place = areas.region
    where cells.input_table = 'region_population'
    group by cells.geography
),

repeated_area as (
    select format('areas: {} lists the area {} {} times. Keep one row.', geography, area, count(*)) as message
    from areas
    group by geography, area
    having count(*) > 1
),

area_named_all as (
    select
        format('areas: {} has an area or region named all, which is the name of the total. Remove it.', geography)
            as message
    from areas
    where 'all' in (area, region)
    group by geography
),

unknown_area as (
    select
        format(
            'area_population: {} has areas that the table areas lacks ({}). Add them, or check their leading zeros.',
            cells.geography, array_to_string(list_sort(list(distinct cells.place))[:10], ', ')
        ) as message
    from cells
    anti join areas on cells.geography = areas.geography and cells.place = areas.area
    where cells.input_table = 'area_population'
    group by cells.geography
)

{{ epimart.finding('bad_cell', 'error') }}
union all
{{ epimart.finding('mostly_other_sex', 'error') }}
union all
{{ epimart.finding('both_sexes_together', 'error') }}
union all
{{ epimart.finding('category_of_totals', 'error') }}
union all
{{ epimart.finding('unknown_region', 'error') }}
union all
{{ epimart.finding('repeated_area', 'error') }}
union all
{{ epimart.finding('area_named_all', 'error') }}
union all
{{ epimart.finding('unknown_area', 'error') }}
