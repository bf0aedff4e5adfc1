-- The account of the sample is the only text with counts of respondents in it.
with decisions as (
    select
        decisions.*,
        decisions.stage = 'Sample' and len(list_filter(
            regexp_extract_all(replace(decisions.figures, ',', ''), '\b\d+\b'),
            lambda figure: {{ epimart.is_small('try_cast(figure as bigint)') }}
        )) > 0 as is_suppressed
    from {{ ref('risk_group_decisions') }} as decisions
    cross join {{ ref('disclosure_settings') }} as settings
)

select
    study,
    step,
    stage,
    criterion,
    model,
    alternative,
    value,
    threshold,
    if(is_suppressed, null, figures) as figures,
    decision,
    is_suppressed
from decisions
order by study, step
