{{ config(materialized='view', post_hook="{{ epimart.write_submission() }}") }}
{% set subgroup_columns = {
    'breakdown': 'string', 'subgroup': 'string', 'subgroup_name': 'string', 'subgroup_rank': 'integer'
} %}

-- operations/export.py writes the same on DuckDB.
with counts as (
    select
        {{ epimart.counts_columns() }},
        {% for name, sql_type in subgroup_columns.items() %}
            cast(null as {{ sql_type }}) as {{ name }}{{ ',' if not loop.last }}
        {% endfor %}
    from {{ ref('claims_counts') }}
    union all
    select
        {{ epimart.counts_columns() }},
        {{ subgroup_columns | join(', ') }}
    from (
        select
            parts.*,
            {% for name in [
                'is_run_in', 'minimum_age', 'uses_census', 'year_start_month', 'definition_hash', 'measure_hash',
                'site_rows', 'note_codes', 'washout_days'
            ] %}
                wholes.{{ name }},
            {% endfor %}
            {% for name in epimart.further_sums() if name != 'sum_of_squares' %}
                cast(null as bigint) as {{ name }},
            {% endfor %}
            cast(null as string) as counted_conditions
        from {{ ref('claims_subgroup_counts') }} as parts
        inner join {{ ref('claims_counts') }} as wholes on {{ epimart.same_rate('parts', 'wholes') }}
    ) as subgroups
)

select
    {{ epimart.counts_columns('if(washout_days > 0 or count(breakdown) over () > 0, 2, 1)') }},
    {{ subgroup_columns | join(', ') }},
    'md5:' || md5(min(jurisdiction) over ()) as export_id,
    cast(count(*) over () as integer) as export_rows
from counts
