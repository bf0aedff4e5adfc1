{{ config(post_hook="{{ epimart.report_messages() }}") }}

with census as (select * from {{ ref('stg_census_population') }}),

strata as (select * from {{ ref('int_stratum_counts') }} where case_status = 'non_case' and not is_run_in),

periods as (select * from {{ ref('int_collection_periods') }}),

declared as (select * from {{ ref('int_measures') }}),

measures as (
    select supplied.*, replace(supplied.measure, declared.measure, declared.rate) as rate
    from {{ ref('int_supplied_measures') }} as supplied
    inner join declared on {{ epimart.declared_name('supplied.measure') }} = declared.measure
),

optional_measures as (
    select measure from declared where needs <> 'nothing' and measure <> 'hospitalized_'
    union all
    select measure from {{ ref('stg_comorbidities') }}
),

missing as (select * from {{ ref('stg_missing_measures') }}),

census_measures as (
    select jurisdiction, 'population' as measure from census
    union distinct
    select jurisdiction, 'deaths' as measure from census where deaths is not null
),

named_jurisdictions as (
    select _file, jurisdiction from census
    union distinct
    select _file, jurisdiction from missing
),

-- A name that nobody has, beside a jurisdiction that has no census, is likely a misspelling of it.
misnamed as (
    select distinct census._file, census.jurisdiction, periods.jurisdiction as without_census
    from census
    cross join periods
    where census.jurisdiction not in (select known.jurisdiction from periods as known)
        and census.jurisdiction not in (select sent.jurisdiction from {{ ref('stg_submissions') }} as sent)
        and periods.jurisdiction not in (select named.jurisdiction from census as named)
),

census_lacks_stratum as (
    select
        'census_population lacks ' || strata.measure || ' for ' || strata.jurisdiction || ', first at ' || min(
            cast(strata.year as string) || ', ' || strata.sex || ', age '
            || {{ epimart.age_group_label('strata.age_from', 'strata.age_to') }}
        ) || '. Give every reported year and both sexes, in ages that nest in 0 to 4, 5 to 9 … 85+.' as message
    from strata
    inner join census_measures
        on strata.jurisdiction = census_measures.jurisdiction and strata.measure = census_measures.measure
    where strata.in_census is null and strata.in_registry > 0 and strata.sex <> 'X'
        and strata.age_from >= strata.minimum_age
    group by strata.jurisdiction, strata.measure
),

census_below_cases as (
    select
        'census_population has lower ' || measure || ' than the cases alone in ' || cast(count(*) as string)
        || ' strata of ' || jurisdiction || '. Their non-cases are taken as 0.' as message
    from strata
    where in_census < cases
    group by jurisdiction, measure
),

unknown_jurisdiction as (
    select
        _file || ' names ' || jurisdiction || ', which is not in the registry, so those rows are not used. '
        || 'Check the spelling. A site applies its own exceptions before it exports.' as message
    from named_jurisdictions
    where jurisdiction not in (select periods.jurisdiction from periods)
        and jurisdiction not in (select misnamed.jurisdiction from misnamed)
),

misspelled_jurisdiction as (
    select
        _file || ' names ' || {{ epimart.sorted_list('jurisdiction') }} || ', which the registry does not, and lacks '
        || {{ epimart.sorted_list('without_census') }} || '. Spell each as the registry does, or remove those rows.'
            as message
    from misnamed
    group by _file
),

unknown_measure as (
    select distinct
        _file || ': ' || measure || coalesce(', ' || case_status, '') || ' is not allowed. The measure is mortality, '
        || 'gp_visits, specialist_visits, hospital_days or hospitalized_ and a comorbidity; '
        || 'case_status is case, non_case or empty.' as message
    from missing
    where case_status not in ('case', 'non_case')
        or measure not in (select optional_measures.measure from optional_measures)
),

no_icd10_start_year as (
    select
        'comorbidity_icd10_only is set, but ' || periods.jurisdiction
        || ' has no icd10_start_year. Add it to the input table jurisdictions.' as message
    from periods
    cross join {{ ref('claims_settings') }} as settings
    left join {{ ref('stg_jurisdictions') }} as jurisdictions on periods.jurisdiction = jurisdictions.jurisdiction
    where settings.comorbidity_icd10_only and jurisdictions.icd10_start_year is null
),

measure_not_supplied as (
    select
        jurisdiction || ' has no ' || lack || ' in ' || cast(count(distinct year) as string)
        || ' of its reported years, which go without ' || {{ epimart.sorted_list('rate') }} || '.' as message
    from measures
    where lack <> 'configured' and not is_run_in
    group by jurisdiction, lack
)

{{ epimart.finding('census_lacks_stratum', 'error') }}
union all
{{ epimart.finding('census_below_cases', 'warning') }}
union all
{{ epimart.finding('unknown_jurisdiction', 'warning') }}
union all
{{ epimart.finding('misspelled_jurisdiction', 'error') }}
union all
{{ epimart.finding('unknown_measure', 'error') }}
union all
{{ epimart.finding('no_icd10_start_year', 'error') }}
union all
{{ epimart.finding('measure_not_supplied', 'info') }}
