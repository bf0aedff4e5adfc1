{% set registry = epimart.input_table('registry') %}
{% set optional = {
    '_birth_date_precision': 'string', '_death_date_precision': 'string', '_coverage_start_precision': 'string',
    '_coverage_end_precision': 'string', '_remark': 'string'
} %}

select *{{ epimart.absent_columns(registry, optional) }} from {{ registry }}  -- noqa: AM04
