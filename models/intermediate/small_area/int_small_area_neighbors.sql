select distinct
    studies.study,
    pairs.region,
    pairs.neighbor
from {{ ref('stg_small_area_studies') }} as studies
inner join {{ ref('stg_region_neighbors') }} as pairs on studies.geography = pairs.geography
where list_contains(studies.models, 'spatial') and pairs.region != pairs.neighbor
