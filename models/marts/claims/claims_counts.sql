{{ epimart.after_claims_checks() }}

{% for counts in [ref('int_site_counts'), ref('stg_submissions')] %}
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
