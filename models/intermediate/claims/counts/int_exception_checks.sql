{{ config(post_hook="{{ epimart.report_messages() }}") }}

with census as (select * from {{ epimart.input_table('census_population') }}),

strata as (select * from {{ ref('int_stratum_counts') }} where case_status = 'non_case' and not is_run_in),

periods as (select * from {{ ref('int_collection_periods') }}),

measures as (select * from {{ ref('int_supplied_measures') }}),

missing as (select * from {{ ref('stg_missing_measures') }}),

census_rows as (
    select
        *,
        lag(coalesce(age_to, 999)) over (partition by jurisdiction, year, sex order by age_from, age_to) as age_before
    from census
),

census_measures as (
    select jurisdiction, 'population' as measure from census
    union distinct
    select jurisdiction, 'deaths' as measure from census where deaths is not null
),

named_jurisdictions as (
    select _file, jurisdiction from census
    union distinct
    select _file, jurisdiction from missing
)

select
    'error' as severity,
    min(
        _file || ': ' || jurisdiction || ', ' || cast(year as string) || ', ' || sex || ', age '
        || cast(age_from as string) || ' is negative, runs backward or overlaps another row. '
        || 'Give each age once, with no totals.'
    ) as message
from census_rows
where age_from <= age_before or age_to < age_from or least(age_from, population, deaths) < 0
group by jurisdiction
union all
select
    'error' as severity,
    'census_population lacks ' || strata.measure || ' for ' || strata.jurisdiction || ', first at ' || min(
        cast(strata.year as string) || ', ' || strata.sex || ', age '
        || {{ epimart.age_group_label('strata.age_from', 'strata.age_to') }}
    ) || '. Give every reported year and both sexes, in ages that nest in 0, 1 to 4, 5 to 9 … 85+ '
    || 'and that split at the minimum age of each condition.' as message
from strata
inner join census_measures
    on strata.jurisdiction = census_measures.jurisdiction and strata.measure = census_measures.measure
where strata.in_census is null and strata.in_registry > 0 and strata.sex <> 'X'
    and strata.age_from >= strata.minimum_age
group by strata.jurisdiction, strata.measure
union all
select
    'warning' as severity,
    'census_population has lower ' || measure || ' than the cases alone in ' || cast(count(*) as string)
    || ' strata of ' || jurisdiction || '. Their non-cases are taken as 0.' as message
from strata
where in_census < cases
group by jurisdiction, measure
union all
select
    'warning' as severity,
    _file || ' names ' || jurisdiction || ', which is not in the registry, so those rows are not used. '
    || 'Check the spelling. A site applies its own exceptions before it exports.' as message
from named_jurisdictions
where jurisdiction not in (select periods.jurisdiction from periods)
union all
select distinct
    'error' as severity,
    _file || ': ' || measure || coalesce(', ' || case_status, '') || ' is not allowed. The measure is mortality, '
    || 'gp_visits, specialist_visits, hospital_days or hospitalized_ and a comorbidity; '
    || 'case_status is case, non_case or empty.' as message
from missing
where case_status not in ('case', 'non_case') or (
        measure not in ('deaths', 'gp_visits', 'specialist_visits', 'hospital_days')
        and measure not in (select comorbidities.measure from {{ ref('stg_comorbidities') }} as comorbidities)
    )
union all
select
    'error' as severity,
    'comorbidity_icd10_only is set, but ' || periods.jurisdiction
    || ' has no icd10_start_year. Add it to the input table jurisdictions.' as message
from periods
cross join {{ ref('claims_settings') }} as settings
left join {{ ref('stg_jurisdictions') }} as jurisdictions on periods.jurisdiction = jurisdictions.jurisdiction
where settings.comorbidity_icd10_only and jurisdictions.icd10_start_year is null
union all
select
    'info' as severity,
    jurisdiction || ' has no ' || lack || ' in ' || cast(count(distinct year) as string) || ' of its reported years, '
    || 'which go without ' || {{ epimart.sorted_list("replace(measure, 'deaths', 'mortality')") }} || '.' as message
from measures
where lack <> 'configured' and not is_run_in
group by jurisdiction, lack
