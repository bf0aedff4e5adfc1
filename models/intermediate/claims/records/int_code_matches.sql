with definitions as (select * from {{ ref('stg_case_definitions') }} where is_selected),

case_code_sets as (
    select code_set from definitions
    union distinct
    select pregnancy_code_set as code_set from definitions
)

select distinct
    codes.code_type,
    codes.code,
    codes.shape,
    code_sets.code_system,
    code_sets.code_set,
    case_code_sets.code_set is not null as finds_cases
from {{ ref('int_distinct_codes') }} as codes
inner join {{ ref('stg_code_sets') }} as code_sets
    on codes.code_type = code_sets.code_type
        and case
            -- A SNOMED CT code's digits say nothing of its kind.
            when code_sets.code_system in ('text', 'snomed') then codes.plain_code = code_sets.code_from
            -- 66 sorts within 650 to 669, but is no code of it.
            else length(codes.plain_code) >= least(3, length(code_sets.code_from))
                and codes.plain_code >= code_sets.code_from
                and left(codes.plain_code, length(code_sets.code_to)) <= code_sets.code_to
        end
left join case_code_sets on code_sets.code_set = case_code_sets.code_set
