{{ config(materialized='view') }}

select
    flagged.row_id,
    {{ epimart.key_columns('flagged') }},
    flagged.is_pooled_age,
    flagged.counts_people,
    flagged.numerator,
    flagged.denominator,
    hidden.is_numerator_hidden,
    hidden.is_denominator_hidden,
    case
        when flagged.has_small_numerator then 'small count'
        when flagged.has_small_denominator then 'small denominator'
        when (flagged.has_small_complement or flagged.has_few_old_cases) and flagged.numerator > 0
            and hidden.is_numerator_hidden then 'small complement'
        when hidden.is_denominator_hidden then 'secondary: denominator'
        when hidden.is_numerator_hidden then 'secondary: count'
    end as reason
from {{ ref('claims_primary_suppression') }} as flagged
inner join {{ ref('claims_secondary_suppression') }} as hidden on flagged.row_id = hidden.row_id
