with rules as (select * from {{ ref('int_case_rules') }}),

records as (select * from {{ ref('int_coded_records') }}),

pregnancies as (
    select distinct
        records.person_key,
        rules.condition,
        records.record_date - rules.pregnancy_days_before as first_day,
        records.record_date + rules.pregnancy_days_after as last_day
    from records
    inner join rules on records.code_set = rules.pregnancy_code_set and records.source = rules.source
    where records.is_female
        and records.age between coalesce(rules.pregnancy_age_from, 0) and coalesce(rules.pregnancy_age_to, records.age)
),

-- A day of claims counts once, and so does an episode of stays.
evidence as (
    select
        records.person_key,
        rules.condition,
        rules.precedence,
        min(records.record_date) as record_date,
        max(records.record_date) as latest_date,
        rules.needed,
        rules.window_days
    from records
    inner join rules
        on records.code_set = rules.code_set and records.source = rules.source and records.age >= rules.minimum_age
    left join pregnancies
        on records.person_key = pregnancies.person_key
            and rules.condition = pregnancies.condition
            and records.record_date between pregnancies.first_day and pregnancies.last_day
    where rules.needed is not null and pregnancies.person_key is null
        and (records.is_first_field or rules.uses_all_fields)
    group by
        records.person_key, rules.condition, rules.precedence, records.episode_start, rules.needed, rules.window_days
),

runs as (
    select
        *,
        {{ epimart.earlier_value(
            'latest_date', 'needed - 1', 'partition by person_key, condition, precedence order by record_date'
        ) }} as run_start
    from evidence
),

-- Of the sources that meet their rule on the case date, the first in precedence is named.
cases as (
    select
        person_key,
        condition,
        min(record_date) as case_date,
        min_by(precedence, 100 * {{ epimart.day_number('record_date') }} + precedence) as precedence
    from runs
    where run_start is not null and coalesce(record_date <= run_start + window_days, true)
    group by person_key, condition
)

select
    cases.person_key,
    cases.condition,
    cases.case_date,
    {{ epimart.reporting_year('cases.case_date') }} as case_year,
    9999 as last_year,
    rules.source as case_source
from cases
inner join rules on cases.condition = rules.condition and cases.precedence = rules.precedence
cross join {{ ref('claims_settings') }} as settings
