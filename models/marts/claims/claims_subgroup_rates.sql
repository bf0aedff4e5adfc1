select * from {{ ref('int_rates') }} where {{ epimart.is_subgroup() }}  -- noqa: AM04
