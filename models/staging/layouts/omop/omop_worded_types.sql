{{ config(enabled=epimart.is_layout('omop'), materialized='table') }}

-- Kinds of record, such as chart notes, that hold words while others hold ICD codes.
with kinds as (
    select
        type_concept,
        count(*) as row_count,
        bool_or(is_icd) as has_codes,
        count(*) filter (where regexp_full_match(code, '\D+')) > 0.9 * count(*) as has_words
    from {{ ref('omop_codes') }}
    where cdm_table = 'condition_occurrence' and is_chosen_type
    group by type_concept
)

select
    type_concept,
    row_count
from kinds
qualify has_words and not has_codes and bool_or(has_codes) over ()
