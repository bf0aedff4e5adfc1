{{ config(materialized='table') }}

with cells as (
    select
        geography,
        area,
        -- The area as its file has it, where column_map translates areas.
        coalesce(_other['_source_place'], area) as source_area,
        coalesce(scenario, 'main') as scenario,
        year,
        sex,
        age_from,
        age_to,
        population,
        list_sort(list_transform(
            map_entries(_other),
            lambda entry: { 'key': lower(entry['key']), 'value': coalesce(trim(entry['value']), '') }
        )) as entries
    from {{ epimart.input_table('area_population') }}
),

entries as (
    select
        * exclude (entries, population),
        unnest(entries, recursive := true)  -- noqa: AL03
    from cells
),

splitting as (
    select distinct  -- noqa: AM01
        geography,
        key
    from entries
    group by geography, key, area, source_area, scenario, year, sex, age_from, age_to
    having min(value) != max(value)
),

-- With a single age group, a category can only recur in another area or sex.
recurring as (
    select
        geography,
        key
    from entries
    where value != ''
    group by geography, key, value, area, source_area, scenario, year, sex
    having min(age_from) != max(age_from)
    union
    select
        geography,
        key
    from entries
    group by geography, key
    having min(age_from) = max(age_from) and count(distinct value) < count(distinct [source_area, sex, value])
),

studied as (
    select
        geography,
        unnest({{ epimart.split_list('candidates') }}) as variable
    from {{ epimart.input_table('risk_group_studies') }}
    union
    select
        geography,
        unnest({{ epimart.split_list('class_variables') }}) as variable
    from {{ epimart.input_table('small_area_studies') }}
),

-- A breakdown splits a cell into categories that other ages have too. Ids, codes and flags merely label rows,
-- and would hide rows that overlap.
breakdown_columns as (
    (
        select * from splitting
        intersect
        select * from recurring
    )
    union
    select
        geography,
        array_to_string(regexp_extract_all(variable, '[\pL\pN_]+'), '_') as key
    from studied
),

breakdowns as (
    select
        geography,
        list(key) as names
    from breakdown_columns
    group by geography
),

broken_down as (
    select
        cells.* exclude (entries),  -- noqa: RF02
        map_from_entries(list_filter(
            cells.entries,
            lambda entry: entry['value'] != '' and list_contains(breakdowns.names, entry['key'])  -- noqa: RF02
        )) as breakdown
    from cells
    left join breakdowns on cells.geography = breakdowns.geography
),

-- Areas that a translation merges are summed. A row that one area repeats stays apart, for the checks to refuse.
numbered as (
    select
        *,
        row_number() over (
            partition by geography, area, source_area, scenario, year, sex, age_from, age_to, breakdown
        ) as repetition
    from broken_down
)

select
    geography,
    area,
    scenario,
    year,
    sex,
    age_from,
    age_to,
    -- A sum would hide a population below 0 from the checks.
    if(min(population) < 0, min(population), sum(population order by source_area)) as population,
    breakdown
from numbered
group by geography, area, scenario, year, sex, age_from, age_to, breakdown, repetition
