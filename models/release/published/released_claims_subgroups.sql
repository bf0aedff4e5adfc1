select subgroups.breakdown, subgroups.subgroup, subgroups.name, subgroups.rank
from {{ ref('claims_subgroups') }} as subgroups
semi join {{ ref('released_claims_subgroup_rates') }} as rates on subgroups.breakdown = rates.breakdown
order by subgroups.breakdown, subgroups.rank, subgroups.subgroup
