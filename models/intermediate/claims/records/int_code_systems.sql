with settings as (select * from {{ ref('claims_settings') }}),

codes as (select * from {{ ref('int_distinct_codes') }}),

days as (select * from {{ ref('int_claim_values') }} where kind = 'day' and is_coded),

stays as (select * from {{ ref('int_stay_rows') }} where problem is null),

procedures as (select *, {{ epimart.each('procedures') }} as code from stays),

icd_lists as (
    select count(distinct code_sets.code_system) filter (where code_sets.code_system in ('icd9', 'icd10')) as systems
    from {{ ref('int_case_rules') }} as rules
    inner join {{ ref('stg_code_sets') }} as code_sets
        on code_sets.code_set in (rules.code_set, rules.pregnancy_code_set, rules.voiding_code_set, rules.undoing_code_set)
    where code_sets.code_type = 'diagnosis'
    group by code_sets.code_set
),

icd_shapes as (
    select shape, sum(on_claims) as records from codes where code_type = 'diagnosis' and shape like 'icd%' group by shape
),

-- If every list has both ICD systems, claims in them need no telling apart. Otherwise they are taken to have the usual
-- shape, and those that do not are read again, unless they name their system.
usual as (
    select
        case
            when (select min(icd_lists.systems) from icd_lists) < 2
                then (select max_by(icd_shapes.shape, icd_shapes.records) from icd_shapes)
        end as shape,
        (select bool_or(days.code_system is null) from days) as has_unnamed_systems,
        (select max(days.code_system) from days) not like 'icd%' as has_other_systems
),

-- With no code left, no claim is read.
doubtful_codes as (
    select codes.code, codes.shape
    from codes
    cross join usual
    where codes.code_type = 'diagnosis' and codes.on_claims > 0 and (
            codes.shape not like 'icd%' or usual.has_other_systems
            or usual.has_unnamed_systems and codes.shape <> usual.shape
        )
),

doubtful_days as (
    select claims.jurisdiction, claims.service_date, claims.code_system, doubtful_codes.shape, count(*) as records
    from {{ ref('stg_physician_claims') }} as claims
    inner join doubtful_codes on claims.diagnosis_1 = doubtful_codes.code
    group by all
),

claim_days as (
    select jurisdiction, service_date, code_system, shape, records from doubtful_days
    union all
    select days.jurisdiction, days.service_date, days.code_system, usual.shape, days.records from days cross join usual
    union all
    select doubted.jurisdiction, doubted.service_date, doubted.code_system, usual.shape, -doubted.records as records
    from doubtful_days as doubted
    cross join usual
),

claim_years as (
    select claim_days.*, {{ epimart.reporting_year('claim_days.service_date') }} as year
    from claim_days
    cross join settings
),

records as (
    select
        claim_years.jurisdiction,
        'physician_claims' as input_table,
        claim_years.year,
        'diagnosis' as code_type,
        case
            when claim_years.shape is null then 'icd'
            else {{ epimart.diagnosis_system(
                'claim_years.code_system', 'claim_years.shape',
                epimart.code_system_by_year('claim_years.year', 'jurisdictions.icd10_start_year')
            ) }}
        end as code_system,
        claim_years.records
    from claim_years
    left join {{ ref('stg_jurisdictions') }} as jurisdictions on claim_years.jurisdiction = jurisdictions.jurisdiction
    union all
    select
        stays.jurisdiction,
        'hospital_stays' as input_table,
        stays.year,
        codes.code_type,
        {{ epimart.diagnosis_system('stays.code_system', 'codes.shape', 'stays.likely_code_system') }} as code_system,
        1 as records
    from stays
    inner join codes on stays.diagnosis_1 = codes.code and codes.code_type = 'diagnosis'
    union all
    select
        procedures.jurisdiction,
        'hospital_stays' as input_table,
        procedures.year,
        codes.code_type,
        {{ epimart.procedure_system('procedures', 'codes.shape') }} as code_system,
        1 as records
    from procedures
    inner join codes on procedures.code = codes.code and codes.code_type = 'procedure'
    union all
    select
        drugs.jurisdiction,
        'drug_claims' as input_table,
        {{ epimart.reporting_year('drugs.month') }} as year,
        'drug' as code_type,
        drugs.code_system,
        drugs.records
    from {{ ref('int_drug_values') }} as drugs
    cross join settings
    where drugs.code_system is not null
)

select jurisdiction, input_table, year, code_type, code_system, cast(sum(records) as bigint) as records
from records
where year is not null
group by all
having sum(records) > 0
