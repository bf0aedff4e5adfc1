with code_sets as (
    {{ epimart.configuration_table('code_sets', ['code_set'], ['code_system', 'code_from', 'code_to']) }}
),

spelled as (
    select
        code_set,
        replace(lower(code_system), '-', '') as code_system,
        code_from,
        coalesce(code_to, code_from) as code_to
    from code_sets
)

select
    code_set,
    code_system,
    {% for bound in ['code_from', 'code_to'] %}
        case
            when code_system = 'text' then {{ epimart.plain_text(bound) }} else {{ epimart.plain_code(bound) }}
        end as {{ bound }},
    {% endfor %}
    case
        when code_system = 'text' then 'text'
        when code_system in ('icd9', 'icd10', 'snomed') then 'diagnosis'
        else 'procedure'
    end as code_type
from spelled
