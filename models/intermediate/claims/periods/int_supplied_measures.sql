-- depends_on: {{ ref('int_code_checks') }}
-- A measure that the extracts cannot give has no row, so that it is never published as zero.
-- With 500 people, the lack of any death or stay is a gap in the extract and not chance.
-- So is a year without a row in a table that has 100 in its other years.
with years as (select * from {{ ref('int_collection_years') }}),

tallies as (select * from {{ ref('int_record_tallies') }} where problem is null),

registries as (
    select jurisdiction, count(*) < 500 as is_tiny, count(death_date) > 0 as has_deaths
    from {{ ref('int_people') }}
    group by jurisdiction
),

extracts as (
    select
        jurisdiction,
        sum(with_provider_type) > 0 as has_provider_types,
        bool_or(input_table = 'hospital_stays') as has_stays,
        sum(with_discharge_date) > 0 as has_discharge_dates,
        sum(with_procedure) > 0 as has_procedures,
        coalesce(avg(records) filter (where input_table = 'physician_claims') < 100, true) as has_few_claims,
        avg(records) filter (where input_table = 'hospital_stays') < 100 as has_few_stays
    from tallies
    group by jurisdiction
),

measures as (
    select
        comorbidities.measure,
        case when bool_and(code_sets.code_type = 'procedure') then 'procedures' else 'stays' end as needs
    from {{ ref('stg_comorbidities') }} as comorbidities
    inner join {{ ref('stg_code_sets') }} as code_sets on comorbidities.code_set = code_sets.code_set
    group by comorbidities.measure
    union all
    select measure, needs from {{ ref('int_measures') }} where needs is not null and measure <> 'hospitalized_'
)

select
    years.jurisdiction,
    years.year,
    years.is_run_in,
    measures.measure,
    statuses.case_status,
    case
        when missing.measure is not null then 'configured'
        -- int_code_checks has told of these.
        when unlisted.name is not null then 'configured'
        when settings.comorbidity_icd10_only and measures.needs in ('stays', 'procedures')
            and years.year < jurisdictions.icd10_start_year then 'configured'
        when case
                when measures.needs = 'nothing' then true
                when measures.needs = 'death dates' then registries.has_deaths or registries.is_tiny
                when measures.needs = 'provider types'
                    then extracts.has_provider_types
                        and coalesce(claims.with_provider_type > 0, extracts.has_few_claims)
                when not coalesce(extracts.has_stays, false) then registries.is_tiny
                when stays.records is null and not extracts.has_few_stays then false
                when measures.needs = 'discharge dates'
                    then extracts.has_discharge_dates and coalesce(stays.with_discharge_date > 0, true)
                else measures.needs = 'stays' or extracts.has_procedures
            end then null
        else measures.needs
    end as lack
from years
cross join measures
cross join (values ('case'), ('non_case')) as statuses (case_status)
cross join {{ ref('claims_settings') }} as settings
inner join registries on years.jurisdiction = registries.jurisdiction
left join extracts on years.jurisdiction = extracts.jurisdiction
left join tallies as claims
    on years.jurisdiction = claims.jurisdiction and years.year = claims.year and claims.input_table = 'physician_claims'
left join tallies as stays
    on years.jurisdiction = stays.jurisdiction and years.year = stays.year and stays.input_table = 'hospital_stays'
left join {{ ref('stg_jurisdictions') }} as jurisdictions on years.jurisdiction = jurisdictions.jurisdiction
left join {{ ref('stg_missing_measures') }} as missing
    on years.jurisdiction = missing.jurisdiction
        and measures.measure = missing.measure
        and statuses.case_status = coalesce(missing.case_status, statuses.case_status)
        and years.year between missing.first_year and missing.last_year
left join {{ ref('int_unlisted_systems') }} as unlisted
    on years.jurisdiction = unlisted.jurisdiction and years.year = unlisted.year and measures.measure = unlisted.name
        and unlisted.is_left_out
where not (measures.measure = 'incident_cases' and statuses.case_status = 'non_case')
group by all
