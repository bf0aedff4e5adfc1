with definitions as (
    {{ epimart.configuration_table('case_definitions', ['condition'], [
        'code_set', 'minimum_age', 'stays_needed', 'claims_needed', 'window_days', 'stay_fields', 'claim_fields',
        'pregnancy_code_set', 'pregnancy_records', 'pregnancy_days_before', 'pregnancy_days_after',
        'pregnancy_age_from', 'pregnancy_age_to', 'disease'
    ]) }}
)

select
    definitions.condition,
    coalesce(definitions.disease, definitions.condition) as disease,
    coalesce(definitions.code_set, definitions.condition) as code_set,
    definitions.minimum_age,
    definitions.stays_needed,
    definitions.claims_needed,
    definitions.window_days,
    coalesce(lower(definitions.stay_fields), 'all') as stay_fields,
    coalesce(lower(definitions.claim_fields), 'first') as claim_fields,
    definitions.pregnancy_code_set,
    coalesce(lower(definitions.pregnancy_records), 'all') as pregnancy_records,
    definitions.pregnancy_days_before,
    definitions.pregnancy_days_after,
    definitions.pregnancy_age_from,
    definitions.pregnancy_age_to,
    coalesce(instr(';' || settings.conditions || ';', ';' || definitions.condition || ';') > 0, true) as is_selected
from definitions
cross join {{ ref('claims_settings') }} as settings
