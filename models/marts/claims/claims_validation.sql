select
    jurisdiction,
    condition,
    statistic,
    estimate,
    ci_lower,
    ci_upper,
    true_positives,
    false_positives,
    false_negatives,
    true_negatives,
    jurisdiction_count,
    note
from {{ ref('int_agreement_statistics') }}
order by jurisdiction, condition, statistic
