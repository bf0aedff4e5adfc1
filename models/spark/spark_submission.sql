{{ config(materialized='view', post_hook="{{ epimart.write_submission() }}") }}

select
    {{ epimart.counts_columns() }},
    'md5:' || md5(min(jurisdiction) over ()) as export_id,
    cast(count(*) over () as integer) as export_rows
from {{ ref('claims_counts') }}
