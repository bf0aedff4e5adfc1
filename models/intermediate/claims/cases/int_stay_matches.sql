with stays as (select * from {{ ref('int_stays') }} where problem is null),

matches as (select * from {{ ref('int_code_matches') }}),

diagnoses as (select *, {{ epimart.each('diagnoses') }} as code from stays),

procedures as (select *, {{ epimart.each('procedures') }} as code from stays)

select
    diagnoses.stay_key,
    diagnoses.person_key,
    diagnoses.admission_date,
    diagnoses.year,
    matches.code_set,
    coalesce(diagnoses.code = diagnoses.diagnosis_1, false) as is_first_field,
    false as is_system_unknown
from diagnoses
inner join matches on diagnoses.code = matches.code and matches.code_type = 'diagnosis'
where matches.code_system = coalesce(diagnoses.code_system, matches.code_system_by_shape, diagnoses.likely_code_system)
union all
select
    procedures.stay_key,
    procedures.person_key,
    procedures.admission_date,
    procedures.year,
    matches.code_set,
    -- A definition's stay_fields limits diagnoses alone.
    true as is_first_field,
    coalesce(procedures.procedure_system, procedures.icd9_procedure_system) is null
    and matches.code_system <> 'cci' as is_system_unknown
from procedures
inner join matches on procedures.code = matches.code and matches.code_type = 'procedure'
where
    case
        when procedures.procedure_system is not null
            then procedures.procedure_system = replace(matches.code_system, '_procedure', '')
        -- No older system has codes shaped like CCI's.
        when matches.code_system = 'cci' then true
        when procedures.likely_code_system = 'icd9' and matches.code_system in ('ccp', 'icd9_procedure')
            then coalesce(procedures.icd9_procedure_system = replace(matches.code_system, '_procedure', ''), true)
    end
