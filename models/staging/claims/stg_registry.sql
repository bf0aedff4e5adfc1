{% set registry = epimart.input_table('registry') %}

select *{{ epimart.absent_columns(registry, {
    '_birth_date_precision': 'string', '_death_date_precision': 'string', '_coverage_start_precision': 'string',
    '_coverage_end_precision': 'string', '_remark': 'string'
}) }}
from {{ registry }}
