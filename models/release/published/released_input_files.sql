select
    input_table,
    file,
    size_bytes,
    fingerprint,
    is_demo
from {{ ref('input_files') }}
order by all
