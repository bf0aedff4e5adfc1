with stay_codes as (
    select 'diagnosis' as code_type, {{ epimart.each('diagnoses') }} as code from {{ ref('int_stay_rows') }}
    union all
    select 'procedure' as code_type, {{ epimart.each('procedures') }} as code from {{ ref('int_stay_rows') }}
),

counted as (
    select kind as code_type, code, records as on_claims, 0 as on_stays
    from {{ ref('int_claim_values') }}
    where kind <> 'day'
    union all
    select code_type, code, 0 as on_claims, count(*) as on_stays from stay_codes group by code_type, code
),

codes as (
    select
        code_type,
        code,
        -- A cell may go on with further codes, or with the code's meaning.
        replace(
            regexp_replace(upper(trim(code)), '([,;|/ ]+[0-9A-Z][0-9][0-9]|[ :-]* [ :(-]*[A-Z]{3}).*$', ''), ' ', ''
        ) as first_code,
        cast(sum(on_claims) as bigint) as on_claims,
        cast(sum(on_stays) as bigint) as on_stays
    from counted
    where code is not null
    group by code_type, code
)

select
    code_type,
    code,
    case
        when code_type = 'text' then {{ epimart.plain_text('code') }} else {{ epimart.plain_code('code') }}
    end as plain_code,
    case code_type
        when 'diagnosis' then {{ epimart.diagnosis_shape('first_code') }}
        when 'procedure' then {{ epimart.procedure_shape('first_code') }}
    end as shape,
    on_claims,
    on_stays
from codes
