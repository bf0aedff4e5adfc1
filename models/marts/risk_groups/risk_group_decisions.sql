select
    study,
    step,
    stage,
    criterion,
    model,
    alternative,
    value,
    threshold,
    figures,
    decision
from {{ ref('int_risk_group_results') }}
where result = 'decisions'
order by study, step
