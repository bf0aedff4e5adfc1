{% set counts = 'numerator, denominator, estimate, ci_upper' %}

-- What counts as shown is read from the released tables themselves, not from the steps that made them.
with released as (
    select {{ epimart.key_columns() }}, 'all' as breakdown, 'all' as subgroup, {{ counts }}
    from {{ ref('released_claims_rates') }}
    union all
    select {{ epimart.key_columns(by_subgroup=true) }}, {{ counts }} from {{ ref('released_claims_subgroup_rates') }}
    union all
    select
        several.jurisdiction,
        basis.condition,
        several.year,
        several.sex,
        several.age_from,
        several.age_to,
        'prevalence' as measure,
        'all' as case_status,
        {{ epimart.multimorbidity_breakdown() }} as breakdown,
        cast(several.at_least as text) as subgroup,
        {{ counts }}
    from {{ ref('released_claims_multimorbidity') }} as several
    inner join {{ ref('int_multimorbidity_basis') }} as basis
        on several.jurisdiction = basis.jurisdiction and several.year = basis.year
)

select
    truth.row_id,
    {{ epimart.key_columns('truth', by_subgroup=true) }},
    truth.is_pooled_age,
    released.year is not null as is_listed,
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
left join released on {{ epimart.same_rate('truth', 'released', by_subgroup=true) }}
