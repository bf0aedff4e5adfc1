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
            when age_from < 0 or age_to < age_from then 'ages that are negative or run backward. Correct them'
            when age_from <= lag(coalesce(age_to, 999)) over (
                    partition by input_table, geography, place, scenario, year, sex, breakdown order by age_from, age_to
                )
                then 'ages that another row covers too. Remove repeated rows and totals'
        end as fault,
        concat_ws(', ', place, scenario, year, sex, 'from age ' || age_from) as cell
    from cells
),

messages as (
    select
        format('{}: in {}, {} rows (such as {}) have {}.', input_table, geography, count(*), min(cell), fault)
            as message
    from cell_faults
    where fault is not null
    group by input_table, geography, fault
    union all
    select
        format(
            '{}: in {}, the rows whose sex is neither F nor M hold half of the people or more. '
            || 'Remove rows for both sexes together, and write sex as F or M.', input_table, geography
        )
    from cells
    group by input_table, geography
    having sum(population) filter (sex = 'X') > 0.49 * sum(population)
    union all
    select format('areas: {} lists the area {} {} times. Keep one row.', geography, area, count(*))
    from areas
    group by geography, area
    having count(*) > 1
    union all
    select format('areas: {} has an area or region named all, which is the name of the total. Remove it.', geography)
    from areas
    where 'all' in (area, region)
    group by geography
    union all
    select
        format(
            'area_population: {} has areas that the table areas lacks ({}). Add them, or check their leading zeros.',
            cells.geography, array_to_string(list_sort(list(distinct cells.place))[:10], ', ')
        )
    from cells
    anti join areas on cells.geography = areas.geography and cells.place = areas.area
    where cells.input_table = 'area_population'
    group by cells.geography
)

select
    'error' as severity,
    message
from messages
