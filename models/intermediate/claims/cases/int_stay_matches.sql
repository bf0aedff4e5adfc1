with stays as (select * from {{ ref('int_stay_rows') }} where problem is null),

matches as (select * from {{ ref('int_code_matches') }}),

diagnoses as (select *, {{ epimart.each('diagnoses') }} as code from stays),

procedures as (select *, {{ epimart.each('procedures') }} as code from stays),

procedure_matches as (
    select
        procedures.person_key,
        procedures.admission_date,
        procedures.year,
        matches.code_set,
        matches.code_system,
        {{ epimart.procedure_system('procedures', 'matches.shape') }} as procedure_system
    from procedures
    inner join matches on procedures.code = matches.code and matches.code_type = 'procedure'
)

select
    diagnoses.person_key,
    diagnoses.admission_date,
    diagnoses.year,
    matches.code_set,
    matches.code_system,
    coalesce(diagnoses.code = diagnoses.diagnosis_1, false) and diagnoses.starts_diagnoses as is_first_field,
    false as is_system_unknown
from diagnoses
inner join matches on diagnoses.code = matches.code and matches.code_type = 'diagnosis'
where matches.code_system
    = {{ epimart.diagnosis_system('diagnoses.code_system', 'matches.shape', 'diagnoses.likely_code_system') }}
union all
select
    person_key,
    admission_date,
    year,
    code_set,
    code_system,
    -- A definition's stay_fields limits diagnoses alone.
    true as is_first_field,
    procedure_system <> code_system as is_system_unknown
from procedure_matches
where {{ epimart.is_of_system('procedure_system', 'code_system') }}
