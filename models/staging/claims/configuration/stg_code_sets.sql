{{ config(materialized='table') }}

with code_sets as (
    {{ epimart.configuration_table(
        'code_sets', ['code_set'], ['code_system', 'code_from', 'code_to', 'only_whole'] + epimart.code_limits()
    ) }}
),

spelled as (
    select
        *,
        replace(lower(code_system), '-', '') as system_name,
        {{ epimart.plain_code('code_from') }} as plain_from,
        {{ epimart.plain_code('coalesce(code_to, code_from)') }} as plain_to
    from code_sets
)

select
    code_set,
    system_name as code_system,
    {% for bound, given in [('from', 'code_from'), ('to', 'coalesce(code_to, code_from)')] %}
        case
            when system_name = 'text' then {{ epimart.plain_text(given) }}
            else {{ epimart.whole_drug_code('system_name', 'plain_' ~ bound) }}
        end as code_{{ bound }},
    {% endfor %}
    plain_from as written_code,
    case
        when system_name = 'text' then 'text'
        when system_name in ('icd9', 'icd10', 'snomed') then 'diagnosis'
        when system_name in ('atc', 'din', 'ndc') then 'drug'
        else 'procedure'
    end as code_type,
    coalesce(only_whole, false) as only_whole,
    only_from_year,
    only_to_year,
    only_from_age,
    only_in_jurisdiction,
    {{ epimart.plain_list('upper(only_of_types)') }} as only_of_types
from spelled
