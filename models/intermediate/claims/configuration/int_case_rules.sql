-- A source that gives no evidence keeps its row, with `needed` empty, since it may still show a pregnancy.
{% set sources = [
    {'source': 'hospital', 'input_table': 'hospital_stays', 'records': 'stays', 'fields': 'stay_fields'},
    {'source': 'physician', 'input_table': 'physician_claims', 'records': 'claims', 'fields': 'claim_fields'},
] %}

{% for source in sources %}
    select
        condition,
        '{{ source.source }}' as source,
        '{{ source.input_table }}' as input_table,
        {{ loop.index }} as precedence,
        code_set,
        minimum_age,
        {{ source.records }}_needed as needed,
        window_days,
        cast(null as integer) as reference_years,
        {{ source.fields }} = 'all' as uses_all_fields,
        case when pregnancy_records in ('all', '{{ source.records }}') then pregnancy_code_set end
            as pregnancy_code_set,
        pregnancy_days_before,
        pregnancy_days_after,
        pregnancy_age_from,
        pregnancy_age_to
    from {{ ref('stg_case_definitions') }}
    where is_selected
    {{ 'union all' if not loop.last }}
{% endfor %}
