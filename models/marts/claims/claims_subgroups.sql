select
    breakdown,
    subgroup,
    coalesce(max(subgroup_name), subgroup) as name,
    max(subgroup_rank) as rank
from {{ ref('claims_subgroup_counts') }}
group by breakdown, subgroup
order by breakdown, rank, subgroup
