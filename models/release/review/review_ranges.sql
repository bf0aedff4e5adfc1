{{ config(materialized='view') }}

select
    {{ epimart.key_columns('truth') }},
    truth.is_pooled_age,
    truth.counts_people,
    truth.numerator as events,
    truth.denominator as people,
    {{ epimart.reader_range('events', 'released.numerator', 'truth.numerator') }},
    {{ epimart.reader_range('people', 'released.denominator', 'truth.denominator') }},
    {{ epimart.is_small('truth.numerator') }} as is_small
from {{ ref('claims_primary_suppression') }} as truth
inner join {{ ref('released_claims_rates') }} as released on {{ epimart.same_rate('truth', 'released') }}
cross join {{ ref('disclosure_settings') }} as settings
where truth.breakdown = 'all'
