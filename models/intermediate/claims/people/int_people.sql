{% set oldest_age = 115 %}
{% set last_death_day = 'if(bounded.died_from > bounded.died_by, bounded.latest_death_date, bounded.died_by)' %}

with registry as (
    select
        *,
        -- A year alone is no placeholder: people born in 1900 were alive in the 1990s.
        coalesce(_birth_date_precision, '') = 'year' or not {{ epimart.is_placeholder('birth_date') }} as has_birth_date
    from {{ ref('stg_registry') }}
    where _problem is null and jurisdiction is not null
),

-- Each row bounds the birth and the death, so a day on one row settles a year or a month on another.
bounded as (
    select
        registry.jurisdiction,
        registry.person_id,
        min(registry.birth_date) filter (where registry.has_birth_date) as birth_date,
        max({{ epimart.first_possible_day('registry', 'birth_date') }}) filter (where registry.has_birth_date)
            as born_from,
        min({{ epimart.last_possible_day('registry', 'birth_date') }}) filter (where registry.has_birth_date)
            as born_by,
        max({{ epimart.first_possible_day('registry', 'death_date') }}) as died_from,
        min({{ epimart.last_possible_day('registry', 'death_date') }}) as died_by,
        max({{ epimart.last_possible_day('registry', 'death_date') }}) as latest_death_date,
        max(coalesce({{ epimart.last_possible_day('registry', 'coverage_end') }}, date '9999-12-31')) as covered_until,
        -- The latest span's sex, with F before M before X on a tie, as one integer to maximize.
        max({{ epimart.day_number('registry.coverage_start') }} * 4 + 4000000 + instr('XMF', registry.sex)) % 4
            as sex_number,
        bool_or(registry.sex = 'F') and bool_or(registry.sex <> 'F')
        or bool_or(registry.sex = 'M') and bool_or(registry.sex = 'X') as has_several_sexes
    from registry
    group by registry.jurisdiction, registry.person_id
),

vague_births as (
    select distinct
        registry.jurisdiction,
        registry.person_id,
        {{ epimart.first_possible_day('registry', 'birth_date') }} as born_from,
        registry.birth_date
    from registry
    where registry._birth_date_precision is not null
),

records as (
    {% for table, column in [
        ('registry', 'coverage_start'), ('registry', 'coverage_end'), ('registry', 'death_date'),
        (ref('stg_physician_claims'), 'service_date'), (ref('stg_hospital_stays'), 'admission_date')
    ] %}
        select records.jurisdiction, records.person_id, {{ epimart.last_possible_day('records', column) }} as day
        from {{ table }} as records
        where records._problem is null
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

-- Where no birth is vague, the engines leave out this pass over the claims.
first_records as (
    select records.jurisdiction, records.person_id, min(records.day) as day
    from records
    inner join vague_births
        on records.jurisdiction = vague_births.jurisdiction and records.person_id = vague_births.person_id
            and records.day between vague_births.born_from and vague_births.birth_date
    group by records.jurisdiction, records.person_id
),

people as (
    select
        bounded.jurisdiction,
        bounded.person_id,
        bounded.sex_number,
        bounded.has_several_sexes,
        bounded.covered_until,
        bounded.born_from > bounded.born_by as has_several_birth_dates,
        bounded.died_from > bounded.died_by as has_several_death_dates,
        greatest(least(bounded.birth_date, first_records.day, bounded.born_by), bounded.born_from) as birth_date,
        {{ last_death_day }} as death_date,
        -- Coverage that ends within the month or year of a death tells its day.
        case
            when bounded.covered_until between bounded.died_from and {{ last_death_day }} then bounded.covered_until
            else {{ last_death_day }}
        end as death_day
    from bounded
    left join first_records
        on bounded.jurisdiction = first_records.jurisdiction and bounded.person_id = first_records.person_id
)

select
    {{ epimart.row_key() }} as person_key,
    people.jurisdiction,
    people.person_id,
    {{ epimart.person_hash('people') }} as person_hash,
    coalesce(substr('XMF', people.sex_number, 1), 'X') as sex,
    people.birth_date,
    people.death_date,
    {{ epimart.age_zero_year('people.birth_date') }} as age_zero_year,
    people.death_day,
    {{ epimart.reporting_year('people.death_day') }} as death_year,
    case
        when people.birth_date is null then 'placeholder birth date'
        when people.has_several_birth_dates then 'conflicting birth dates'
        when people.death_date < people.birth_date then 'death before birth'
        when
            {{ epimart.day_number('least(people.covered_until, people.death_date, extract_end.last_counted_day)') }}
            - {{ epimart.day_number('people.birth_date') }} >= {{ ((oldest_age + 1) * 365.25) | int }}
            and extract_end.last_counted_day is not null
            then 'insured beyond age {{ oldest_age }}'
    end as problem,
    case
        when people.has_several_death_dates then 'several death dates: took the latest'
        when people.has_several_sexes then 'several sexes: took the latest'
    end as remark
from people
cross join {{ ref('claims_settings') }} as settings
cross join {{ ref('int_extract_end') }} as extract_end
