{{ config(enabled=epimart.is_layout('synthea'), materialized='table', post_hook="{{ epimart.report_messages() }}") }}

with years as (
    select
        min({{ epimart.reporting_year('records.first_day') }}) as earliest,
        max({{ epimart.reporting_year('records.first_day') }}) as latest
    from {{ ref('synthea_records') }} as records
    cross join {{ ref('claims_settings') }} as settings
    where records._problem is null and settings.first_year is null
),

-- Of the years before its last ten, an export keeps only the conditions that last, which would pass for strays.
early_diagnoses as (
    select
        greatest(earliest, latest - 109) as first_year,
        format(
            'Synthea writes a diagnosis once, so those before the collection period would be lost. To keep them, and '
            || 'report the last whole years, put in settings.yml: `first_year: {}`, `run_in_years: {}` and '
            || '`last_year: {}`. Let one record make a case: add case_definitions.csv with the header '
            || '`condition,minimum_age,stays_needed,claims_needed` and rows such as `diabetes,1,1,1` and '
            || '`hypertension,1,1,1`.',
            first_year, latest - 9 - first_year, latest - 1
        ) as message
    from years
    where latest - earliest > 10
),

no_snomed_lists as (
    select
        'Synthea codes in SNOMED CT, and code_sets lists none. Add code_sets.csv with the header '
        || '`code_set,code_system,code_from` and rows such as `diabetes,snomed,44054006` and '
        || '`hypertension,snomed,59621000`. Name those conditions in settings.yml, as in '
        || '`conditions: [diabetes, hypertension]`. The example claims_synthea has more.' as message
    from {{ ref('stg_code_sets') }}
    having count(*) filter (where code_system = 'snomed') = 0
)

{{ epimart.finding('early_diagnoses', 'warning') }}
union all
{{ epimart.finding('no_snomed_lists', 'warning') }}
