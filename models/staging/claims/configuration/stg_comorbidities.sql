with comorbidities as (
    {{ epimart.configuration_table('comorbidities', ['comorbidity'], ['code_set', 'excluding_code_set']) }}
)

select
    'hospitalized_' || comorbidity as measure,
    code_set,
    excluding_code_set
from comorbidities
