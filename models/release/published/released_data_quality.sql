-- A check can quote a survey answer, which may be one respondent's.
with checks as (
    select
        input_table,
        regexp_replace("check", '(?s)(no recode covers) .*', '\1 the answer') as "check",
        action,
        cast(sum(rows) as bigint) as row_count
    from {{ ref('data_quality') }}
    group by all
)

-- Rows read are rows used plus rows set aside, so exact figures would give a hidden one back.
select
    checks.input_table,
    checks."check",
    checks.action,
    if({{ epimart.is_small('checks.row_count') }}, null, (checks.row_count + 9) // 10 * 10) as rows,
    {{ epimart.is_small('checks.row_count') }} as is_suppressed
from checks
cross join {{ ref('disclosure_settings') }} as settings
order by all
