select
    {{ epimart.key_columns('cells', apart_from=['age_from', 'age_to']) }},
    bands.age_from,
    bands.age_to,
    bands.age_group,
    bands.is_pooled_age,
    cast(sum(cells.numerator) as bigint) as numerator,
    cast(sum(cells.denominator) as bigint) as denominator,
    max(cells.jurisdiction_count) as jurisdiction_count
from {{ ref('int_rate_cells') }} as cells
inner join {{ ref('int_age_bands') }} as bands
    on cells.condition = bands.condition and cells.age_from between bands.age_from and coalesce(bands.age_to, 999)
group by all
