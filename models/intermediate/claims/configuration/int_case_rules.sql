-- A kind that gives no evidence keeps its row, with `needed` empty, since it may still show a pregnancy.
with kinds as (
    select kinds.kind, kinds.input_table from (
        values
        ('stay', 'hospital_stays'),
        {% for kind in epimart.claim_kinds() %}
            ('{{ kind }}', 'physician_claims'),
        {% endfor %}
        ('drug', 'drug_claims')
    ) as kinds (kind, input_table)
),

placed as (
    select
        definitions.*,
        kinds.kind,
        kinds.input_table,
        cast(dense_rank() over (order by definitions.condition) as integer) as condition_key,
        case
            when kinds.kind = 'stay' or {{ epimart.lists('definitions.claims_as_stays', 'kinds.kind') }} then 1
            when kinds.kind = 'drug' then 3
            else 2
        end as precedence,
        coalesce({{ epimart.lists('definitions.claim_kinds', 'kinds.kind') }}, true) as is_claim_kind
    from {{ ref('stg_case_definitions') }} as definitions
    inner join kinds on kinds.kind <> 'drug' or definitions.drugs_needed is not null
    where definitions.is_selected
),

counted as (
    select
        *,
        case
            when precedence = 1 then stays_needed
            when precedence = 3 then drugs_needed
            when is_claim_kind then claims_needed
        end as needed
    from placed
)

select
    condition,
    condition_key,
    kind,
    input_table,
    case precedence when 1 then 'hospital' when 2 then 'physician' else 'drug' end as source,
    precedence,
    4 * condition_key + precedence as rule_key,
    case precedence when 1 then stay_code_set when 2 then claim_code_set else code_set end as code_set,
    minimum_age,
    maximum_age,
    needed,
    window_days,
    days_apart,
    -- Otherwise a record needs at most the one before it.
    coalesce(needed > 2 or needed = 2 and (days_apart > 1 or kind = 'stay'), false) as is_chained,
    reference_years,
    delay_days,
    case precedence when 1 then stay_fields else claim_fields end = 'all' as uses_all_fields,
    case
        when kind <> 'drug' and pregnancy_records in ('all', case when kind = 'stay' then 'stays' else 'claims' end)
            then pregnancy_code_set
    end as pregnancy_code_set,
    pregnancy_days_before,
    pregnancy_days_after,
    pregnancy_age_from,
    pregnancy_age_to,
    case when needed is not null then voiding_code_set end as voiding_code_set,
    case when precedence = 2 and is_claim_kind then undoing_code_set end as undoing_code_set
from counted
