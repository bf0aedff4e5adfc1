-- What counts as shown is read from the released table itself, not from the steps that made it.
select
    truth.row_id,
    {{ epimart.key_columns('truth') }},
    truth.is_pooled_age,
    truth.counts_people,
    truth.numerator,
    truth.denominator,
    released.numerator is not null or released.estimate is not null as is_numerator_shown,
    released.denominator is not null or released.ci_upper is not null as is_denominator_shown,
    released.numerator as shown_numerator,
    released.denominator as shown_denominator,
    proposed.numerator_alternatives,
    proposed.denominator_alternatives
from {{ ref('claims_primary_suppression') }} as truth
inner join {{ ref('claims_secondary_suppression') }} as proposed on truth.row_id = proposed.row_id
inner join {{ ref('released_claims_rates') }} as released
    on {{ epimart.same_rate('truth', 'released') }}
