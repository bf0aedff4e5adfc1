{% set groups = epimart.input_table('person_groups') %}
{% set optional = {'_from_date_precision': 'string', '_to_date_precision': 'string'} %}

select *{{ epimart.absent_columns(groups, optional) }} from {{ groups }}  -- noqa: AM04
