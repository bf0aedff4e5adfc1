with definitions as (select * from {{ ref('stg_case_definitions') }} where is_selected),

records as (select * from {{ ref('int_coded_records') }}),

pregnancies as (
    select distinct
        records.person_key,
        definitions.condition,
        records.record_date - definitions.pregnancy_days_before as first_day,
        records.record_date + definitions.pregnancy_days_after as last_day
    from records
    inner join definitions on records.code_set = definitions.pregnancy_code_set
    where records.is_female
        and definitions.pregnancy_records in ('all', case when records.is_stay then 'stays' else 'claims' end)
        and records.age between coalesce(definitions.pregnancy_age_from, 0)
        and coalesce(definitions.pregnancy_age_to, records.age)
),

-- A day of claims counts once, and so does an episode of stays.
evidence as (
    select
        records.person_key,
        definitions.condition,
        records.is_stay,
        min(records.record_date) as record_date,
        max(records.record_date) as latest_date,
        case when records.is_stay then definitions.stays_needed else definitions.claims_needed end as needed,
        definitions.window_days
    from records
    inner join definitions on records.code_set = definitions.code_set and records.age >= definitions.minimum_age
    left join pregnancies
        on records.person_key = pregnancies.person_key
            and definitions.condition = pregnancies.condition
            and records.record_date between pregnancies.first_day and pregnancies.last_day
    where pregnancies.person_key is null
        and (
            records.is_first_field
            or case when records.is_stay then definitions.stay_fields else definitions.claim_fields end = 'all'
        )
    group by
        records.person_key, definitions.condition, records.is_stay, records.episode_start, definitions.stays_needed,
        definitions.claims_needed, definitions.window_days
),

runs as (
    select
        *,
        {{ epimart.earlier_value(
            'latest_date', 'needed - 1', 'partition by person_key, condition, is_stay order by record_date'
        ) }} as run_start
    from evidence
    where needed is not null
),

cases as (
    select
        person_key,
        condition,
        min(record_date) as case_date,
        min(record_date) filter (where is_stay) as stay_date
    from runs
    where run_start is not null and coalesce(record_date <= run_start + window_days, true)
    group by person_key, condition
)

select
    cases.person_key,
    cases.condition,
    cases.case_date,
    {{ epimart.reporting_year('cases.case_date') }} as case_year,
    case when cases.stay_date = cases.case_date then 'hospital' else 'physician' end as case_source
from cases
cross join {{ ref('claims_settings') }} as settings
