with rules as (
    select distinct rule_key, condition_key, precedence, source, needed, window_days, days_apart, reference_years
    from {{ ref('int_case_rules') }}
    where needed is not null
),

conditions as (
    select distinct condition, condition_key, delay_days, window_days from {{ ref('int_case_rules') }}
),

evidence as (
    select person_key, rule_key, record_date, episode_start, is_chained
    from {{ ref('int_evidence') }}
    where role = 'evidence' and problem is null
),

-- Of a day's records, the first has the day before as its neighbor.
neighbors as (
    select
        person_key,
        rule_key,
        record_date,
        lag(record_date) over (partition by person_key, rule_key order by record_date) as earlier_date
    from evidence
    where not is_chained
),

-- The record before one of a chain is days_apart earlier, and outside its episode. The latest such is always best.
bounds as (
    select distinct
        evidence.person_key,
        evidence.rule_key,
        evidence.record_date,
        least(evidence.record_date - rules.days_apart, evidence.episode_start - 1) as bound
    from evidence
    inner join rules on evidence.rule_key = rules.rule_key
    where evidence.is_chained
),

-- Each record stands at its own day and again at its bound, where it looks back.
timeline as (
    select
        bounds.*,
        places.is_bound,
        max(case when not places.is_bound then bounds.record_date end) over (
            partition by bounds.person_key, bounds.rule_key
            order by case when places.is_bound then bounds.bound else bounds.record_date end, places.is_bound
            rows unbounded preceding
        ) as earlier_date
    from bounds
    cross join (values (false), (true)) as places (is_bound)
),

links as (select person_key, rule_key, record_date, earlier_date from timeline where is_bound and earlier_date is not null),
{% set links = range(2, epimart.longest_chain() + 1) | list %}

chains as (
    select
        link_2.person_key,
        link_2.rule_key,
        link_2.record_date,
        case rules.needed
            {% for link in links %}
                when {{ link }} then link_{{ link }}.earlier_date
            {% endfor %}
        end as earlier_date
    from links as link_2
    inner join rules on link_2.rule_key = rules.rule_key
    {% for link in links[1:] %}
        left join links as link_{{ link }}
            on link_2.person_key = link_{{ link }}.person_key and link_2.rule_key = link_{{ link }}.rule_key
                and link_{{ link - 1 }}.earlier_date = link_{{ link }}.record_date
    {% endfor %}
),

runs as (
    select
        found.person_key,
        rules.condition_key,
        rules.precedence,
        rules.reference_years,
        found.record_date,
        case when rules.needed = 1 then found.record_date else found.earlier_date end as run_start
    from (select * from neighbors union all select * from chains) as found
    inner join rules on found.rule_key = rules.rule_key
    where rules.needed = 1
        or found.earlier_date < found.record_date
        and coalesce(found.record_date <= found.earlier_date + rules.window_days, true)
),

-- A run makes a case from its end's year for as long as its start is within the reference years.
dated_runs as (
    select
        runs.*,
        case
            when runs.reference_years is null then 0 else {{ epimart.reporting_year('runs.record_date') }}
        end as first_year,
        case
            when runs.reference_years is null then 9999
            else {{ epimart.reporting_year('runs.run_start') }} + runs.reference_years - 1
        end as last_year
    from runs
    cross join {{ ref('claims_settings') }} as settings
),

-- Of the sources that meet their rule on one day, the first in precedence is named.
years as (
    select
        person_key,
        condition_key,
        first_year,
        max(last_year) as last_year,
        min(record_date) as met_date,
        min(4 * ({{ epimart.day_number('record_date') }} + 1000000) + precedence) % 4 as precedence
    from dated_runs
    where last_year >= first_year
    group by person_key, condition_key, first_year
),

held as (
    select
        *,
        max(last_year) over (
            partition by person_key, condition_key order by first_year rows between unbounded preceding and 1 preceding
        ) as held_before,
        max(last_year) over (
            partition by person_key, condition_key order by first_year
            rows between unbounded preceding and unbounded following
        ) as held_at_last
    from years
),

spells as (
    select
        person_key,
        condition_key,
        met_date,
        precedence,
        coalesce(lead(held_before) over (partition by person_key, condition_key order by first_year), held_at_last)
            as last_year
    from held
    where held_before is null or held_before < first_year - 1
),

other_diagnoses as (
    select
        person_key,
        condition,
        record_date,
        lag(record_date) over (partition by person_key, condition, listed_code order by record_date) as earlier_date
    from {{ ref('int_evidence') }}
    where role = 'undoing' and problem is null
),

undone as (
    select spells.person_key, spells.condition_key, min(other_diagnoses.record_date) as undone_date
    from spells
    inner join conditions on spells.condition_key = conditions.condition_key
    inner join other_diagnoses
        on spells.person_key = other_diagnoses.person_key and conditions.condition = other_diagnoses.condition
    where other_diagnoses.earlier_date between spells.met_date and other_diagnoses.record_date - 1
        and coalesce(other_diagnoses.record_date <= other_diagnoses.earlier_date + conditions.window_days, true)
    group by spells.person_key, spells.condition_key
),

insured as (select person_key, max(last_year) as last_year from {{ ref('int_insured') }} group by person_key)
{% set case_date = '(spells.met_date + conditions.delay_days)' %}

select
    spells.person_key,
    conditions.condition,
    spells.met_date,
    {{ case_date }} as case_date,
    {{ epimart.reporting_year(case_date) }} as case_year,
    cast(least(spells.last_year, 9999) as integer) as last_year,
    rules.source as case_source,
    undone.undone_date,
    case
        when undone.undone_date is not null then 'undone by later claims'
        when {{ case_date }} > people.death_date then 'dead before the case date'
        when {{ epimart.reporting_year(case_date) }} > insured.last_year then 'not insured from the case date on'
    end as problem
from spells
cross join {{ ref('claims_settings') }} as settings
inner join conditions on spells.condition_key = conditions.condition_key
inner join rules on spells.condition_key = rules.condition_key and spells.precedence = rules.precedence
inner join insured on spells.person_key = insured.person_key
inner join {{ ref('int_people') }} as people on spells.person_key = people.person_key
left join undone on spells.person_key = undone.person_key and spells.condition_key = undone.condition_key
