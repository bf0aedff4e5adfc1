with definitions as (select * from {{ ref('stg_case_definitions') }} where is_selected),

case_code_sets as (
    select code_set from definitions
    union distinct
    select pregnancy_code_set as code_set from definitions
),

codes as (
    select
        code_type,
        code,
        case
            when code_type = 'text' then {{ epimart.plain_text('code') }} else {{ epimart.plain_code('code') }}
        end as plain_code
    from {{ ref('int_distinct_codes') }}
)

select distinct
    codes.code_type,
    codes.code,
    code_sets.code_system,
    code_sets.code_set,
    case when codes.code_type = 'diagnosis' then {{ epimart.code_system_by_shape('codes.code') }} end
        as code_system_by_shape,
    case_code_sets.code_set is not null as finds_cases
from codes
inner join {{ ref('stg_code_sets') }} as code_sets
    on codes.code_type = code_sets.code_type
        and case
            when codes.code_type = 'text' then codes.plain_code = code_sets.code_from
            -- 66 sorts within 650 to 669, but is no code of it.
            else length(codes.plain_code) >= least(3, length(code_sets.code_from))
                and codes.plain_code >= code_sets.code_from
                and left(codes.plain_code, length(code_sets.code_to)) <= code_sets.code_to
        end
left join case_code_sets on code_sets.code_set = case_code_sets.code_set
