{{ config(materialized='table') }}

select
    geography,
    area,
    coalesce(scenario, 'main') as scenario,
    year,
    sex,
    age_from,
    age_to,
    population,
    map_from_entries(list_sort(list_transform(
        list_filter(map_entries(_other), lambda entry: trim(entry['value']) != ''),
        lambda entry: { 'key': lower(entry['key']), 'value': trim(entry['value']) }
    ))) as breakdown
from {{ epimart.input_table('area_population') }}
