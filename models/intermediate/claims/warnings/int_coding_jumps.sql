-- docs/data-quality.md gives each rule with its reason.
with first_diagnoses as (
    select jurisdiction, year, code_system, diagnosis_1, count(*) as records
    from {{ ref('int_noted_claims') }}
    where problem is null
    group by all
),

coded as (
    select claims.jurisdiction, false as is_stay, claims.year, matches.code_system, claims.records
    from first_diagnoses as claims
    inner join {{ ref('int_code_matches') }} as matches
        on claims.diagnosis_1 = matches.code and matches.code_type = 'diagnosis' and matches.finds_cases
    left join {{ ref('stg_jurisdictions') }} as jurisdictions on claims.jurisdiction = jurisdictions.jurisdiction
    where matches.code_system = {{ epimart.diagnosis_system(
        'claims.code_system', 'matches.shape', epimart.code_system_by_year('claims.year', 'jurisdictions.icd10_start_year')
    ) }}
    union all
    select people.jurisdiction, true as is_stay, stays.year, stays.code_system, 1 as records
    from {{ ref('int_stay_matches') }} as stays
    inner join {{ ref('int_people') }} as people on stays.person_key = people.person_key
    where stays.finds_cases and stays.problem is null
),

shares as (
    select
        coded.jurisdiction,
        coded.is_stay,
        coded.year,
        sum(case when coded.code_system = 'icd10' then coded.records else 0 end) / sum(coded.records) as icd10_share
    from coded
    inner join {{ ref('int_collection_years') }} as years
        on coded.jurisdiction = years.jurisdiction and coded.year = years.year
    group by all
    having sum(coded.records) >= 5
),

changes as (
    select jurisdiction, icd10_start_year as year from {{ ref('stg_jurisdictions') }}
    union distinct
    select own.jurisdiction, own.year
    from shares as own
    inner join shares as earlier
        on own.jurisdiction = earlier.jurisdiction and own.is_stay = earlier.is_stay and own.year = earlier.year + 1
    where abs(own.icd10_share - earlier.icd10_share) >= 0.2
),

-- A gap in the records would explain a jump, and has its own warning.
years as (
    select
        strata.jurisdiction,
        strata.condition,
        strata.year,
        strata.year - periods.first_year as earlier_years,
        cast(sum(case when strata.measure = 'incident_cases' then strata.cases else 0 end) as double) as new_cases,
        sum(case when strata.measure = 'incident_cases' then strata.cases else strata.in_registry - strata.cases end)
            as at_risk
    from {{ ref('int_stratum_counts') }} as strata
    inner join {{ ref('int_collection_periods') }} as periods on strata.jurisdiction = periods.jurisdiction
    where strata.measure in ('population', 'incident_cases') and strata.case_status = 'case'
        and strata.age_from >= strata.minimum_age
        and not exists (
            select 1 from {{ ref('int_record_gaps') }} as gaps
            where gaps.jurisdiction = strata.jurisdiction and gaps.year = strata.year and gaps.input_table <> 'drug_claims'
                and not (gaps.code like 'no%' and gaps.months is null) and gaps.code <> 'short_run_in'
        )
    group by all
),

-- Incidence falls by itself in an extract's first three years, as old cases run out.
baselines as (
    select
        years.jurisdiction,
        years.condition,
        changes.year as change_year,
        sum(years.new_cases) as new_cases,
        sum(years.at_risk) as at_risk,
        case when max(years.earlier_years) >= 3 then 0.75 when max(years.earlier_years) > 0 then 0.5 else 0 end as fall
    from changes
    inner join years on changes.jurisdiction = years.jurisdiction
    where years.year between changes.year - 3 and changes.year - 1
        and (years.earlier_years >= 3 or years.year = changes.year - 1)
    group by years.jurisdiction, years.condition, changes.year
),

compared as (
    select
        years.jurisdiction,
        years.condition,
        years.year,
        baselines.change_year,
        baselines.fall,
        years.new_cases,
        baselines.new_cases as earlier_cases,
        baselines.new_cases * years.at_risk / baselines.at_risk as usual_cases,
        (years.new_cases + baselines.new_cases) * years.at_risk / (years.at_risk + baselines.at_risk) as even_share
    from years
    inner join baselines
        on years.jurisdiction = baselines.jurisdiction and years.condition = baselines.condition
            and years.year >= baselines.change_year
    where years.at_risk > 0 and baselines.at_risk > 0
),

judged as (
    select
        *,
        (new_cases >= usual_cases * 4 / 3 or new_cases < usual_cases * fall)
        and {{ epimart.poisson_deviance('new_cases', 'even_share') }}
        + {{ epimart.poisson_deviance('earlier_cases', '(new_cases + earlier_cases - even_share)') }} >= 12 as differs
    from compared
),

-- A change late in a year shows in the next. The warning then holds for as long as the difference does.
lasting as (
    select
        *,
        bool_and(differs or year = change_year) over (
            partition by jurisdiction, condition, change_year order by year
        ) and bool_or(differs and year <= change_year + 1) over (
            partition by jurisdiction, condition, change_year
        ) as has_lasted
    from judged
)

select jurisdiction, condition, year, min(change_year) as change_year
from lasting
where differs and has_lasted
group by jurisdiction, condition, year
