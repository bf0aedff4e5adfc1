{% set counts = ['true_positives', 'false_positives', 'false_negatives', 'true_negatives'] %}

-- The statistics give back their two-by-two table, so one small count hides the whole of it.
with tables as (
    select distinct
        validation.jurisdiction,
        validation.condition,
        {% for count in counts %}
            validation.{{ count }},
        {% endfor %}
        true in (
            {% for count in counts %}
                {{ epimart.is_small('validation.' ~ count) }}{{ ',' if not loop.last }}
            {% endfor %}
        ) as has_small_count
    from {{ ref('claims_validation') }} as validation
    cross join {{ ref('disclosure_settings') }} as settings
),

-- `all` less the tables shown is the sum of those hidden. More are hidden, smallest first, until no sum is small.
needed as (
    select
        tables.jurisdiction,
        tables.condition,
        tables.has_small_count or (tables.jurisdiction <> 'all' and true in (
            {% for count in counts %}
                {{ epimart.is_small('sum(tables.' ~ count ~ ') over earlier') }}{{ ',' if not loop.last }}
            {% endfor %}
        )) as is_suppressed
    from tables
    cross join {{ ref('disclosure_settings') }} as settings
    window earlier as (
        partition by tables.condition, tables.jurisdiction = 'all'
        order by tables.has_small_count desc, tables.true_positives asc, tables.jurisdiction asc
        rows between unbounded preceding and 1 preceding
    )
),

-- Under rounding, the statistics are those of the rounded counts.
chosen as (
    {% for model, operator in [('claims_rounded_validation', '='), ('claims_validation', '<>')] %}
        select validation.*
        from {{ ref(model) }} as validation
        inner join {{ ref('disclosure_settings') }} as settings on settings.release_policy {{ operator }} 'rounding'
        {{ 'union all by name' if not loop.last }}
    {% endfor %}
),

validation as (
    select
        validation.*,
        needed.is_suppressed,
        settings.release_policy = 'random_rounding' as is_rounded
    from chosen as validation
    inner join needed on validation.jurisdiction = needed.jurisdiction and validation.condition = needed.condition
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
