{{ config(materialized='view', post_hook="{{ epimart.write_submission() }}") }}

select * from {{ ref('claims_counts') }}
