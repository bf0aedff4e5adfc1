select submissions.*
from {{ epimart.input_table('submissions') }} as submissions
cross join {{ ref('claims_settings') }} as settings
where coalesce(instr(';' || settings.conditions || ';', ';' || submissions.condition || ';') > 0, true)
