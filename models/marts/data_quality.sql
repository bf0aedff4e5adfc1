{{ config(tags=['claims', 'risk_groups', 'small_area']) }}
{% set has_surveys = epimart.has_method('risk_groups') or epimart.has_method('small_area') %}
{% set parts = [] %}
{% do parts.append(ref('int_claims_data_quality')) if epimart.has_method('claims') %}
{% do parts.append(ref('int_survey_data_quality')) if has_surveys %}
{% do parts.append(ref('int_small_area_data_quality')) if epimart.has_method('small_area') %}

with of_methods as (
    {% for part in parts %}
        select
            input_table,
            check_name,
            row_count,
            action,
            example_location
        from {{ part }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

of_reader as (select * from {{ ref('input_quality') }}),

checks as (
    select * from of_methods
    union all
    select * from of_reader
    {% if not (epimart.has_method('claims') and epimart.has_method('small_area')) %}
        -- Of another method's table, the reader knows only the rows that it set aside. They would pass for all.
        where
            of_reader.action = 'kept'
            or of_reader.input_table in (select of_methods.input_table from of_methods)
            or of_reader.input_table in (select whole.input_table from of_reader as whole where whole.action = 'used')
    {% endif %}
)

select
    input_table,
    check_name as "check",
    cast(sum(row_count) as bigint) as "rows",  -- noqa: RF06
    action,
    min(example_location) as example_location
from checks
group by input_table, check_name, action
order by input_table, list_position(['read', 'used', 'set aside', 'kept'], action), check_name
