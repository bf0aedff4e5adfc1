with dispensings as (
    select *, make_date(year(dispense_date), month(dispense_date), 1) as month from {{ ref('stg_drug_claims') }}
),

counted as (
    select jurisdiction, month, drug_code, drug_system, _remark as remark, count(*) as records
    from dispensings
    group by all
),

spellings as (select distinct drug_code, drug_system, {{ epimart.plain_code('drug_code') }} as written_code from counted),

judged as (select *, {{ epimart.drug_system('drug_system', 'written_code') }} as code_system from spellings),

codes as (select *, {{ epimart.whole_drug_code('code_system', 'written_code') }} as plain_code from judged)

select
    counted.*,  -- noqa: AM04
    codes.code_system,
    codes.plain_code,
    case
        when codes.code_system = 'unknown' then 'drug code of no known system: matches no list'
        when codes.code_system = 'ndc' and length(codes.written_code) = 10 and codes.written_code not like '%-%'
            then 'NDC of 10 digits without hyphens: read with a 0 in front'
        when codes.written_code not like '%-%' and codes.plain_code <> codes.written_code
            then 'drug code given back its leading zeros'
    end as code_remark
from counted
left join codes on counted.drug_code = codes.drug_code and counted.drug_system is not distinct from codes.drug_system
