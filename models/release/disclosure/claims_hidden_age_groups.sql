{{ config(materialized='view') }}

-- A count that the release does not give exactly is hidden: that includes pooled children's, and all rounded ones.
select
    {{ epimart.key_columns('rates') }},
    rates.numerator,
    rates.denominator,
    rates.numerator > 0 and (released.numerator is null or settings.rounding_base is not null)
        as is_numerator_hidden,
    rates.denominator > 0 and (released.denominator is null or settings.rounding_base is not null)
        as is_denominator_hidden
from {{ ref('claims_rates') }} as rates
cross join {{ ref('disclosure_settings') }} as settings
left join {{ ref('released_claims_rates') }} as released on {{ epimart.same_rate('rates', 'released') }}
where not rates.is_pooled_age
