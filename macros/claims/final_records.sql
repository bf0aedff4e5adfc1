{# The claims, stays or dispensings, with those that were denied or taken back set aside. A reversal cancels every row of its
   claim: the person's rows with its claim_id or, if it has none, those of its date and first code. #}
{% macro final_records(name, date, dates, code='diagnosis_1', may_lack={}) %}
    {% set table = epimart.input_table(name) %}
    {% set columns = epimart.column_names(table) %}
    {% set optional = dict(may_lack, diagnosis_position='integer', _remark='string') %}
    {% for column in dates %}{% do optional.update({'_' ~ column ~ '_precision': 'string'}) %}{% endfor %}
    {% if 'claim_status' not in columns %}
        select *{{ epimart.absent_columns(table, optional) }} from {{ table }}
    {% else %}
        {% set same_service = "concat('day ', cast(" ~ date ~ " as string), ' ', coalesce(" ~ code ~ ", ''))" %}
        with records as (
            select
                *{{ epimart.absent_columns(table, optional) }},
                {{ "'id ' || claim_id" if 'claim_id' in columns else 'cast(null as string)' }} as _claim,
                {{ same_service }} as _service
            from {{ table }}
        ),

        reversals as (
            select distinct jurisdiction, person_id, coalesce(_claim, _service) as cancels
            from records
            where claim_status = 'reversal'
        )

        select
            {% for column in (columns + optional | list) | unique if column != '_problem' %}
                records.{{ column }},
            {% endfor %}
            case
                when records.claim_status in ('reversal', 'denied') then records.claim_status
                when coalesce(by_claim.cancels, by_service.cancels) is not null then 'cancelled by a reversal'
                else records._problem
            end as _problem
        from records
        {% for alias, key in [('by_claim', '_claim'), ('by_service', '_service')] %}
            left join reversals as {{ alias }}
                on records.jurisdiction = {{ alias }}.jurisdiction and records.person_id = {{ alias }}.person_id
                    and records.{{ key }} = {{ alias }}.cancels
        {% endfor %}
    {% endif %}
{% endmacro %}
