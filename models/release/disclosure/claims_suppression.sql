{{ config(materialized='view') }}

select
    flagged.row_id,
    {{ epimart.key_columns('flagged') }},
    flagged.is_pooled_age,
    flagged.counts_people,
    flagged.numerator,
    flagged.denominator,
    shown.is_numerator_hidden,
    shown.is_denominator_hidden,
    shown.reason
from {{ ref('claims_primary_suppression') }} as flagged
inner join {{ ref('claims_shown_rates') }} as shown on flagged.row_id = shown.row_id
where flagged.breakdown = 'all'
