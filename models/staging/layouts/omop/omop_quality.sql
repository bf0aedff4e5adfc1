{{ config(enabled=epimart.is_layout('omop'), materialized='table') }}

{# The model, its CDM table, the check, the action, and how many rows each of the model's stands for. #}
{% set checks = [
    ('omop_people', "'person'", 'used', 'used', '1'),
    ('omop_deaths', "'death'", 'used', 'used', 'row_count > 0'),
    ('omop_visits', "'visit_occurrence'", 'used', 'used', '1'),
    ('omop_procedures', "'procedure_occurrence'", 'used', 'used',
        'stay_id is not null and procedure_system is not null'),
    ('omop_codes', 'cdm_table', 'used', 'used', "is_chosen_type and (is_icd or cdm_table = 'condition_occurrence')"),
    ('omop_codes', 'cdm_table', 'read', 'read', "cdm_table in ('observation', 'measurement')"),
    ('omop_people', "'person'", 'repeated row', 'set aside', 'row_count - 1'),
    ('omop_people', "'person'", 'impossible month or day of birth: read as empty', 'kept', 'has_bad_part'),
    ('omop_deaths', "'death'", 'repeated row', 'set aside', 'if(has_several_dates, 0, row_count - 1)'),
    ('omop_deaths', "'death'", 'several death dates: took the latest', 'set aside',
        'if(has_several_dates, greatest(row_count - 1, 0), 0)'),
    ('omop_deaths', "'death'", 'read as known only by month', 'kept', "death_precision = 'month'"),
    ('omop_visits', "'visit_occurrence'", 'repeated row', 'set aside', 'row_count - 1'),
    ('omop_procedures', "'procedure_occurrence'", 'not in a stay', 'set aside', 'stay_id is null'),
    ('omop_procedures', "'procedure_occurrence'", 'not in ICD-9-CM, ICD-10-PCS or CCI', 'set aside',
        'stay_id is not null and procedure_system is null'),
    ('omop_codes', 'cdm_table', 'type not in omop_condition_types', 'set aside',
        "not is_chosen_type and (is_icd or cdm_table = 'condition_occurrence')"),
    ('omop_codes', 'cdm_table', 'ICD code: read as a diagnosis', 'kept',
        "is_chosen_type and is_icd and cdm_table <> 'condition_occurrence'"),
    ('omop_codes', 'cdm_table', 'family history, or not surely an ICD code', 'set aside',
        "not is_icd and cdm_table = 'observation'"),
] %}

-- What became of the CDM's rows, in data_quality's form. In observation and measurement, only of those shaped like ICD.
with outcomes as (
    {% for model, table, check, action, rows in checks %}
        select
            {{ table }} as input_table,
            '{{ check }}' as check_name,
            cast({{ rows }} as bigint) as rows_met,
            '{{ action }}' as action,
            _file
        from {{ ref(model) }}
        union all
    {% endfor %}
    {% for table in ['person', 'death', 'visit_occurrence', 'condition_occurrence', 'procedure_occurrence'] %}
        select '{{ table }}' as input_table, 'read' as check_name, count(*) as rows_met, 'read' as action, null as _file
        from {{ epimart.layout_table('omop', table) }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    input_table,
    check_name,
    cast(sum(rows_met) as bigint) as row_count,
    action,
    case when action in ('set aside', 'kept') then min(_file) end as example_location
from outcomes
where rows_met > 0
group by input_table, check_name, action
