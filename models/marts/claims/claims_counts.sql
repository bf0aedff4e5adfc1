{{ epimart.after_claims_checks() }}
-- An export holds both marts, so they are never of different builds.
-- depends_on: {{ ref('claims_subgroup_counts') }}

-- Counted again, so that a hub that left some out can export the rest in its turn.
with submitted as (
    select
        *,
        cast(count(*) over (partition by jurisdiction, condition) as integer) as site_rows
    from {{ ref('int_submitted_counts') }}
    where problem is null and breakdown is null
)

{% for counts in [ref('int_site_counts'), 'submitted']
    + ([ref('int_aggregate_counts')] if target.type != 'spark' else []) %}
    select
        {{ epimart.counts_columns() }},
        cast(null as string) as export_id,
        cast(null as integer) as export_rows
    from {{ counts }}
    {{ 'union all' if not loop.last }}
{% endfor %}
