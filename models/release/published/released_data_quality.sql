-- Rows read are rows used plus rows set aside, so exact figures would give a hidden one back.
select
    quality.input_table,
    quality."check",
    quality.action,
    if({{ epimart.is_small('quality."rows"') }}, null, (quality."rows" + 9) // 10 * 10) as "rows",
    {{ epimart.is_small('quality."rows"') }} as is_suppressed
from {{ ref('data_quality') }} as quality
cross join {{ ref('disclosure_settings') }} as settings
order by all
