{% set counts = ['true_positives', 'false_positives', 'false_negatives', 'true_negatives'] %}

-- The statistics give back their two-by-two table, and `all` less the others gives a jurisdiction's.
-- So one small count hides every jurisdiction, or `all` if it is there.
with validation as (
    select
        validation.*,
        settings.release_policy = 'random_rounding' as is_rounded,
        bool_or(
            {% for count in counts %}{{ 'or ' if not loop.first }}{{ epimart.is_small('validation.' ~ count) }} {% endfor %}
        ) over (partition by validation.condition, validation.jurisdiction = 'all') as is_suppressed
    from {{ ref('claims_validation') }} as validation
    cross join {{ ref('disclosure_settings') }} as settings
)

select
    jurisdiction,
    condition,
    statistic,
    {% for column in ['estimate', 'ci_lower', 'ci_upper'] %}
        case when is_suppressed then null when is_rounded then round({{ column }}, 2) else {{ column }} end
            as {{ column }},
    {% endfor %}
    {% for count in counts %}
        if(is_suppressed or is_rounded, null, {{ count }}) as {{ count }},
    {% endfor %}
    jurisdiction_count,
    is_suppressed,
    if(is_suppressed, null, note) as note
from validation
order by jurisdiction, condition, statistic
