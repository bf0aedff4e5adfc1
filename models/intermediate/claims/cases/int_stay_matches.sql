{% set has_types = 'typed_diagnoses' in epimart.column_names(ref('int_stay_rows')) %}

with stays as (select * from {{ ref('int_stay_rows') }} where person_key is not null),

comorbid_sets as (
    select code_set from {{ ref('stg_comorbidities') }}
    union distinct
    select excluding_code_set as code_set from {{ ref('stg_comorbidities') }}
),

matches as (
    select matches.*
    from {{ ref('int_code_matches') }} as matches
    left join comorbid_sets on matches.code_set = comorbid_sets.code_set
    where matches.finds_cases or matches.code_type = 'procedure' or comorbid_sets.code_set is not null
),

{% if has_types %}
    typed as (select *, {{ epimart.each('typed_diagnoses') }} as typed_code from stays),

    diagnoses as (
        select
            *,
            substr(typed_code, instr(typed_code, '|') + 1) as code,
            nullif(split_part(typed_code, '|', 1), '') as diagnosis_type
        from typed
    ),
{% else %}
    diagnoses as (select *, {{ epimart.each('diagnoses') }} as code, cast(null as string) as diagnosis_type from stays),
{% endif %}

procedures as (select *, {{ epimart.each('procedures') }} as code from stays),

found as (
    select
        diagnoses.person_key,
        diagnoses.admission_date,
        diagnoses.year,
        diagnoses.problem as stay_problem,
        diagnoses.diagnosis_type,
        coalesce(diagnoses.code = diagnoses.diagnosis_1, false) and diagnoses.starts_diagnoses as is_first_field,
        {{ epimart.diagnosis_system('diagnoses.code_system', 'matches.shape', 'diagnoses.likely_code_system') }}
            as found_system,
        matches.*
    from diagnoses
    inner join matches on diagnoses.code = matches.code and matches.code_type = 'diagnosis'
    union all
    select
        procedures.person_key,
        procedures.admission_date,
        procedures.year,
        procedures.problem as stay_problem,
        cast(null as string) as diagnosis_type,
        -- A definition's stay_fields limits diagnoses alone.
        true as is_first_field,
        {{ epimart.procedure_system('procedures', 'matches.shape') }} as found_system,
        matches.*
    from procedures
    inner join matches on procedures.code = matches.code and matches.code_type = 'procedure'
),

judged as (
    select
        matches.*,
        coalesce(
            matches.stay_problem,
            case
                when not {{ epimart.is_of_system('matches.found_system', 'matches.code_system') }}
                    then 'the code is of another system'
            end,
            {{ epimart.limit_problem(
                'matches', 'people.jurisdiction', 'matches.year',
                epimart.age_in('matches.year', 'people.age_zero_year'), 'matches.diagnosis_type'
            ) }}
        ) as problem
    from found as matches
    inner join {{ ref('int_people') }} as people on matches.person_key = people.person_key
)

select
    person_key,
    admission_date,
    year,
    code,
    case when problem is null then code_set end as code_set,
    code_set as listed_in,
    code_system,
    is_first_field,
    finds_cases,
    is_context,
    problem is null and found_system <> code_system as is_system_unknown,
    problem is null and code_type = 'diagnosis' and only_of_types is not null and diagnosis_type is null as lacks_type,
    problem
from judged
