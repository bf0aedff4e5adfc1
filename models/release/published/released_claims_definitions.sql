select condition, rule, source, version, caveats from {{ ref('claims_definitions') }} order by condition
