select input_table
from {{ ref('data_quality') }}
group by input_table
having sum(case action when 'read' then "rows" when 'kept' then 0 else -"rows" end) <> 0  -- noqa: RF06
