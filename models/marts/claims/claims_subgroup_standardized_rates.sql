select * from {{ ref('int_standardized_rates') }} where {{ epimart.is_subgroup() }}  -- noqa: AM04
