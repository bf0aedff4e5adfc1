select breakdown, subgroup, name, rank
from {{ ref('claims_subgroups') }} as subgroups
semi join {{ ref('released_claims_subgroup_rates') }} as rates on subgroups.breakdown = rates.breakdown
order by breakdown, rank, subgroup
