{{ epimart.after_claims_checks() }}

-- Counted again, so that a hub that left some out can export the rest in its turn.
with submitted as (
    select
        *,
        cast(count(*) over (partition by jurisdiction, condition) as integer) as site_rows
    from {{ ref('int_submitted_counts') }}
    where problem is null
)

{% for counts in [ref('int_site_counts'), 'submitted'] %}
    select
        jurisdiction,
        condition,
        year,
        sex,
        age_from,
        age_to,
        case_status,
        measure,
        cast(value as bigint) as value,
        is_run_in,
        minimum_age,
        uses_census,
        year_start_month,
        definition_hash,
        measure_hash,
        site_rows,
        format_version
    from {{ counts }}
    {{ 'union all' if not loop.last }}
{% endfor %}
