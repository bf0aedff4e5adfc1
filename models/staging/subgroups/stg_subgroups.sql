select distinct
    lower(breakdown) as breakdown,
    case when lower(subgroup) = 'unknown' then 'unknown' else subgroup end as subgroup,
    name,
    case when lower(subgroup) <> 'unknown' then rank end as rank,
    _file
from {{ epimart.input_table('subgroups') }}
